links_operation_sources = files(
  'links.c',
  'name-index.c',
  'pairs.c',
  'query.c',
  'scorer.c',
)
