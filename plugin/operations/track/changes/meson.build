track_change_sources = files(
  'changes.c',
  'track-report.c',
)
