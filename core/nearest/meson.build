nearest_sources = files(
  'arrange.c',
  'cell-search.c',
  'cells.c',
  'directions.c',
  'effort.c',
  'nearest.c',
  'points.c',
  'search.c',
  'similar.c',
  'two-steps.c',
  'unit-features.c',
)
