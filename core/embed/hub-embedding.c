/* Makes an embedding from the eigenpairs found on the block of the hubs. The columns are ordered,
 * scaled and given their likely signs in the same pass that converts them to doubles. That saves
 * further passes over the result. */
#include "embed/hub-pairs.h"

#include "embed/undescribed.h"

#include <stdlib.h>

/* Predicts from the hubs' rows which sign ps_fit_orient will choose for each column. `least` is
 * workspace. */
static void find_signs(const PsSpectrum *on_hubs, double *restrict signs, double *restrict least) {
  int64_t count = on_hubs->count;
  for (int64_t c = 0; c < count; c++) signs[c] = least[c] = 0;
  for (int64_t row = 0; row < on_hubs->rows; row++) {
    const double *u = on_hubs->vectors + row * count;
    for (int64_t c = 0; c < count; c++) {
      signs[c] = u[c] > signs[c] ? u[c] : signs[c];
      least[c] = u[c] < least[c] ? u[c] : least[c];
    }
  }
  for (int64_t c = 0; c < count; c++) signs[c] = signs[c] >= -least[c] ? 1 : -1;
}

/* Calls ps_zero_undescribed with the masses of the hubs only. These suffice, because much of each
 * eigenvector's mass lies on hubs. */
static PsStatus zero_undescribed(const PsContext *context, const PsOperator *a,
                                 const PsHubPairs *pairs, PsEmbedding *embedding) {
  const PsSpectrum *on_hubs = &pairs->on_hubs;
  float *masses = ps_alloc_zero(ps_operator_order(a), sizeof(float));
  if (!masses) return PS_NO_MEMORY;
  for (int64_t k = 0; k < on_hubs->rows; k++) {
    const double *u = on_hubs->vectors + k * on_hubs->count;
    masses[pairs->hubs.rows.members[k]] = (float)ps_dot(u, u, on_hubs->count);
  }
  PsStatus status = ps_zero_undescribed(context, a, on_hubs->residual, masses, embedding);
  free(masses);
  return status;
}

static PsStatus export_positions(const PsContext *context, PsShape shape, PsHubPairs *pairs,
                                 PsEmbedding *embedding) {
  int64_t dim = embedding->dim;
  double *scales = ps_alloc(3 * dim, sizeof(double));
  int *source = ps_alloc(dim, sizeof(int));
  PsStatus status = scales && source ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    double *signs = scales + dim;
    find_signs(&pairs->on_hubs, signs, signs + dim);
    ps_embedding_plan_columns(shape, pairs->extension.values, embedding, source, scales);
    for (int c = 0; c < dim; c++) scales[c] *= signs[pairs->extension.order[source[c]]];
    status = ps_extension_export(context, &pairs->extension, source, scales, embedding->positions);
  }
  free(scales);
  free(source);
  ps_extension_clear(&pairs->extension);
  return status;
}

PsStatus ps_fit_take_hub_pairs(const PsContext *context, const PsOperator *a, PsHubPairs *pairs,
                               PsFit *fit) {
  int dim = pairs->extension.count;
  PsEmbedding *x = &fit->embedding;
  *x = (PsEmbedding){a->shape.vertices,
                     a->shape.kind == PS_DIRECTED,
                     dim,
                     0,
                     ps_alloc(dim, sizeof(double)),
                     ps_alloc(ps_operator_order(a) * dim, sizeof(double)),
                     .single = true};
  if (!x->values || !x->positions) return PS_NO_MEMORY;
  for (int k = 0; k < dim; k++) fit->rough += pairs->on_hubs.rough[k];
  PS_TRY(ps_hubs_vertices(&pairs->hubs, a->shape, &fit->subsample));
  fit->size = fit->subsample.size;
  PS_TRY(export_positions(context, a->shape, pairs, x));
  return pairs->connected ? PS_OK : zero_undescribed(context, a, pairs, x);
}
