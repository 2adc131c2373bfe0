/* Wide matrices: tall matrices of floats with many columns, stored by rows.
 *
 * A row of a panel (see panels.h) is half a cache line. So when a panel does not fit the cache, a
 * sparse product fetches twice the bytes that it uses. It also reads the graph again for each
 * panel. A row of a wide matrix is whole cache lines, called lines below. A product with a hundred
 * columns then takes half as long.
 *
 * Small matrices are doubles, stored by rows, with a row and a column for each column of x. */
#pragma once

#include "graph/graph.h"

#include <stdlib.h>

/* The width is `columns` rounded up to whole lines. The rows are not set, and cost memory only once
 * they are written. Free `data`. */
PsStatus ps_wide_init(PsWide *x, int64_t rows, int columns);

/* The same, filled with zeros. */
PsStatus ps_wide_init_zero(const PsContext *context, PsWide *x, int64_t rows, int columns);

static inline void ps_wide_clear(PsWide *x) {
  free(x->data);
  *x = (PsWide){0};
}

static inline float *ps_wide_row(PsWide x, int64_t row) { return x.data + row * x.width; }

/* Rows [first, end) of x, which are not copied. */
static inline PsWide ps_wide_rows(PsWide x, int64_t first, int64_t end) {
  return (PsWide){ps_wide_row(x, first), end - first, x.width};
}

/* Scales a row of whole lines to length 1. Returns false for a row that is zero, or so short that
 * it is near underflow in single precision. Such a row becomes zero. */
static inline bool ps_wide_scale_row(float *row, int width) {
  const float least_square = 1e-35F;
  float squares[PS_LINE] = {0}, square = 0;
  for (int first = 0; first < width; first += PS_LINE)
    for (int c = 0; c < PS_LINE; c++) squares[c] += row[first + c] * row[first + c];
  for (int c = 0; c < PS_LINE; c++) square += squares[c];
  float factor = square > least_square ? 1 / sqrtf(square) : 0;
  for (int c = 0; c < width; c++) row[c] *= factor;
  return factor > 0;
}

/* The team for a loop over all the rows of x. */
static inline int ps_wide_team(const PsContext *context, PsWide x) {
  return ps_team(context, ps_threads_for(context, x.rows * x.width / 4));
}

/* The product with a graph's adjacency matrix. It can only fail by being cancelled. */
PsStatus ps_graph_multiply_wide(const PsContext *context, const PsGraph *graph,
                                const PsWideProduct *product);

/* products = x' y, which must be symmetric, as only half of it is computed. */
PsStatus ps_wide_symmetric_dots(const PsContext *context, PsWide x, PsWide y, double *products);

/* x = x factors. Trailing zeros in the columns of `factors` are skipped, so an upper triangular
 * matrix costs less. */
PsStatus ps_wide_transform(const PsContext *context, PsWide x, const double *factors);

/* Makes the columns orthonormal as Gram and Schmidt would, so a small change in x makes a small
 * change in the result. A column that depends on those before it becomes zero, or a new direction.
 */
PsStatus ps_wide_orthonormalise(const PsContext *context, PsWide x);
