#include "embed/laplacian.h"

#include "linalg/scaled-operator.h"

#include <stdlib.h>

static double gain_of(double strength, double tau) {
  return strength > 0 ? 1 / sqrt(strength + tau) : 0;
}

static double strength_of(const PsOperator *a, const PsRegularisation *how, int64_t row) {
  bool left_out = how->labels && how->labels[row % a->shape.vertices] < 0;
  return left_out ? 0 : ps_row_moments(a->sums, row).absolute;
}

PsStatus ps_laplacian_gains(const PsOperator *a, PsRegularisation *how, double *gains) {
  double total = 0, active = 0;
  for (int64_t row = 0; row < ps_operator_order(a); row++) {
    total += strength_of(a, how, row);
    active += strength_of(a, how, row) > 0;
  }
  if (!isfinite(total)) return PS_NUMERIC;
  if (total == 0) return PS_NO_EDGES;
  if (how->tau < 0) how->tau = how->share * (total / active);
  for (int64_t row = 0; row < ps_operator_order(a); row++)
    gains[row] = gain_of(strength_of(a, how, row), how->tau);
  return PS_OK;
}

PsStatus ps_laplacian_init(const PsContext *context, PsOperator *a, PsRegularisation how,
                           PsLaplacian *laplacian) {
  *laplacian = (PsLaplacian){.gains = ps_alloc(ps_operator_order(a), sizeof(double))};
  if (!laplacian->gains) return PS_NO_MEMORY;
  PS_TRY(ps_operator_survey(context, a));
  PS_TRY(ps_laplacian_gains(a, &how, laplacian->gains));
  laplacian->tau = how.tau;
  laplacian->matrix = ps_scaled_operator(a, laplacian->gains);
  return laplacian->matrix ? ps_operator_survey(context, laplacian->matrix) : PS_NO_MEMORY;
}

void ps_laplacian_clear(PsLaplacian *laplacian) {
  ps_operator_free(laplacian->matrix);
  free(laplacian->gains);
  *laplacian = (PsLaplacian){0};
}

double ps_laplacian_gain(const PsGraph *graph, int64_t row, double tau) {
  return gain_of(ps_graph_strength(graph, row), tau);
}

void ps_laplacian_finish(PsEmbedding *sums, const PsGraph *edges, double tau) {
  for (int64_t row = 0; row < ps_embedding_rows(sums); row++) {
    double gain = ps_laplacian_gain(edges, row, tau);
    for (int c = 0; c < sums->dim; c++) ps_embedding_row(sums, row)[c] *= gain;
  }
}
