regress_sources = files(
  'contrasts.c',
  'edge-weights.c',
  'fair-basis.c',
  'model.c',
  'nuisance.c',
  'responses.c',
  'scatter.c',
  'statistics.c',
  'test.c',
)
