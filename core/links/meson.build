links_sources = files(
  'blend-fit.c',
  'blend.c',
  'evidence.c',
  'links.c',
  'logistic.c',
  'target-index.c',
  'walk.c',
)
