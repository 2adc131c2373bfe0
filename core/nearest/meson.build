nearest_sources = files(
  'nearest.c',
  'unit-features.c',
)
