#include "nearest/unit-features.h"

#include "embed/features.h"
#include "linalg/graph-operator.h"

static PsStatus scale_rows(const PsEmbedding *x, PsUnitRows *rows) {
  *rows = (PsUnitRows){ps_alloc((int64_t)x->vertices * x->dim, sizeof(float)), x->vertices, x->dim};
  float *out = rows->values;
  for (int32_t vertex = 0; out && vertex < x->vertices; vertex++) {
    const double *row = ps_embedding_row(x, vertex), length = sqrt(ps_dot(row, row, x->dim));
    for (int c = 0; c < x->dim; c++) *out++ = length > 0 ? (float)(row[c] / length) : 0;
  }
  return out ? PS_OK : PS_NO_MEMORY;
}

PsStatus ps_default_features(const PsContext *context, const PsGraph *graph, PsShape shape,
                             int most_dim, uint64_t seed, PsFit *fit) {
  *fit = (PsFit){0};
  PsOperator *a = ps_shaped_operator(graph, shape);
  if (!a) return PS_NO_MEMORY;
  PsLaplacian laplacian;
  PsEmbedOptions options = ps_default_embed_options(seed);
  options.dim = (int)ps_min(most_dim, ps_features_default_dim(shape));
  PsStatus status = ps_laplacian_init(
      context, a, (PsRegularisation){PS_AUTO_TAU, PS_FEATURE_TAU_SHARE}, &laplacian);
  if (status == PS_OK) status = ps_features(context, a, &laplacian, &options, fit, NULL);
  ps_laplacian_clear(&laplacian);
  ps_operator_free(a);
  return status;
}

PsStatus ps_unit_features(const PsContext *context, const PsGraph *graph, PsShape shape,
                          int most_dim, uint64_t seed, PsUnitRows *features) {
  PsFit fit;
  PsStatus status = ps_default_features(context, graph, shape, most_dim, seed, &fit);
  if (status == PS_OK) status = scale_rows(&fit.embedding, features);
  ps_fit_clear(&fit);
  return status;
}
