#include "linalg/noise.h"

#include <math.h>
#include <string.h>

/* In a finite graph, the largest noise eigenvalue lies beyond the edge of the semicircle, for two
 * reasons. Sparsity raises it by a share of about 1 / (2 degree), which SPARSE_MARGIN covers for
 * degrees of 25 or more. It also fluctuates by the Tracy-Widom law, in units of n^(-2/3) / 2.
 * FLUCTUATION_MARGIN allows three such units, which 2 graphs in 1,000 exceed. */
static const double SPARSE_MARGIN = 1.02, FLUCTUATION_MARGIN = 1.5;

/* The sum of the variances of a row's entries, assuming that they all have the same mean. If their
 * means differ, the true sum is smaller. */
static inline double row_variance(const PsOperator *a, int64_t row) {
  PsMoments moments = ps_row_moments(a->sums, row);
  double variance =
      moments.squares - moments.sum * moments.sum / (double)ps_shape_row_width(a->shape, row);
  return variance > 0 ? variance : 0;
}

double ps_noise_allowance(const PsOperator *a) {
  return SPARSE_MARGIN + FLUCTUATION_MARGIN * pow(a->shape.vertices, -2.0 / 3);
}

static double bulk_edge(const PsOperator *a, double variance) {
  return 2 * sqrt(variance) * ps_noise_allowance(a);
}

PsBulk ps_noise_bulk(const PsOperator *a) {
  double sum = 0, most = 0;
  int64_t rows = ps_operator_order(a);
  for (int64_t row = 0; row < rows; row++) {
    double variance = row_variance(a, row);
    sum += variance;
    most = variance > most ? variance : most;
  }
  /* A row that is reached along an edge has, on average, one more edge than a row drawn uniformly.
   * `size_bias` is the variance that this edge adds. */
  double size_bias = sum / (double)ps_max(ps_operator_entries(a), 1);
  return (PsBulk){bulk_edge(a, fmin(most, sum / (double)rows + size_bias)), bulk_edge(a, most)};
}

void ps_noise_levels(const PsOperator *a, const PsSpectrum *spectrum, double *levels) {
  memset(levels, 0, (size_t)spectrum->count * sizeof(double));
  for (int64_t row = 0; row < spectrum->rows; row++) {
    double variance = row_variance(a, row);
    const double *u = spectrum->vectors + row * spectrum->count;
    for (int k = 0; k < spectrum->count; k++) levels[k] += variance * u[k] * u[k];
  }
  for (int k = 0; k < spectrum->count; k++) levels[k] = bulk_edge(a, levels[k]);
}

void ps_noise_levels_compact(const PsOperator *a, const PsCompactForm *form,
                             const PsSpectrum *spectrum, double *levels) {
  for (int k = 0; k < spectrum->count; k++) levels[k] = form->lower_variance;
  for (int64_t row = 0; row < spectrum->rows; row++) {
    double excess = row_variance(a, form->rows[row]) - form->lower_variance;
    const double *u = spectrum->vectors + row * spectrum->count;
#pragma omp simd
    for (int k = 0; k < spectrum->count; k++) levels[k] += excess * u[k] * u[k];
  }
  for (int k = 0; k < spectrum->count; k++) levels[k] = bulk_edge(a, fmax(0, levels[k]));
}

double ps_noise_lower_variance(const PsOperator *a, const PsCompactForm *form) {
  double sum = 0, squares = 0;
  for (int64_t row = 0, upper = 0; row < ps_operator_order(a); row++) {
    bool is_upper = upper < form->size && form->rows[upper] == row;
    double variance = is_upper ? 0 : row_variance(a, row);
    sum += variance;
    squares += variance * variance;
    upper += is_upper;
  }
  return sum > 0 ? squares / sum : 0;
}
