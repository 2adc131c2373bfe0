/* A graph's normalised adjacency matrix, projected on its leading eigenvectors. This is the ideal
 * low-pass filter of GF-CF (Shen and others 2021). Unlike the ASE, it spends its dimensions on
 * communities rather than on hubs. The eigenvectors are rough (linalg/subspace.h). */
#pragma once

#include "linalg/wide.h"

/* The entry of rows i and j is lengths[i] lengths[j] times their cosine. It is scaled back, so that
 * it estimates the entry of the adjacency matrix. */
typedef struct {
  PsWide rows; /* one for each row of the graph, of length 1 or 0 */
  float *lengths;
  float *signs; /* of the columns' eigenvalues */
} PsProjection;

/* A dimension that keeps the cost in proportion to the edges, and stays well below the rank. */
int ps_projection_dim(const PsGraph *graph, PsShape shape);

/* Clear the projection, whatever the status. */
PsStatus ps_projection_init(const PsContext *context, const PsGraph *graph, PsShape shape, int dim,
                            uint64_t seed, PsProjection *projection);
void ps_projection_clear(PsProjection *projection);

static inline float ps_projection_cosine(const PsProjection *projection, int64_t i, int64_t j) {
  const float *x = ps_wide_row(projection->rows, i), *y = ps_wide_row(projection->rows, j);
  float sums[PS_LINE] = {0}, sum = 0;
  for (int first = 0; first < projection->rows.width; first += PS_LINE) {
#pragma GCC unroll 16
    for (int c = 0; c < PS_LINE; c++)
      sums[c] += projection->signs[first + c] * x[first + c] * y[first + c];
  }
#pragma omp simd reduction(+ : sum)
  for (int c = 0; c < PS_LINE; c++) sum += sums[c];
  return sum;
}
