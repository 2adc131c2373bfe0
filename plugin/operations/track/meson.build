subdir('changes')

track_operation_sources = track_change_sources + files(
  'track-vertices.c',
  'track.c',
)
