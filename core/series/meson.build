series_sources = files(
  'lasting.c',
  'scan.c',
  'series.c',
)
