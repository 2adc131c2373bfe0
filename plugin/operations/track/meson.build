subdir('changes')

track_operation_sources = track_change_sources + files(
  'common-vertices.c',
  'following.c',
  'membership-report.c',
  'moves-report.c',
  'track-vertices.c',
  'track.c',
  'turnover-report.c',
)
