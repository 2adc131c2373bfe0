compare_operation_sources = files(
  'blocks.c',
  'compare.c',
  'compare-report.c',
  'covariates.c',
  'design.c',
  'design-checks.c',
  'edge-report.c',
  'graph-map.c',
  'group-table.c',
  'pair-report.c',
)
