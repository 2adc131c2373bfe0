#include "embed/laplacian.h"

#include "linalg/scaled-operator.h"

#include <stdlib.h>

PsStatus ps_laplacian_init(const PsContext *context, PsOperator *a, double tau, double share,
                           PsLaplacian *laplacian) {
  *laplacian = (PsLaplacian){0};
  PS_TRY(ps_operator_survey(context, a));
  double mean = ps_mean_strength(a);
  if (!isfinite(mean)) return PS_NUMERIC;
  if (mean == 0) return PS_NO_EDGES;
  laplacian->tau = tau < 0 ? share * mean : tau;
  laplacian->gains = ps_laplacian_gains(a, laplacian->tau);
  if (laplacian->gains) laplacian->matrix = ps_scaled_operator(a, laplacian->gains);
  return laplacian->matrix ? ps_operator_survey(context, laplacian->matrix) : PS_NO_MEMORY;
}

void ps_laplacian_clear(PsLaplacian *laplacian) {
  ps_operator_free(laplacian->matrix);
  free(laplacian->gains);
  *laplacian = (PsLaplacian){0};
}

void ps_laplacian_finish(PsEmbedding *sums, const PsGraph *edges, double tau) {
  for (int64_t row = 0; row < ps_embedding_rows(sums); row++) {
    double strength = 0;
    for (int64_t entry = edges->offsets[row]; entry < edges->offsets[row + 1]; entry++)
      strength += fabs(ps_graph_weight(edges, entry));
    double gain = ps_laplacian_gain(strength, tau);
    for (int c = 0; c < sums->dim; c++) ps_embedding_row(sums, row)[c] *= gain;
  }
}
