similar_operation_sources = files(
  'similar-report.c',
  'similar.c',
)
