track_change_sources = files(
  'changes.c',
  'period-length.c',
  'track-events.c',
  'track-report.c',
)
