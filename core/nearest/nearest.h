/* Approximate nearest neighbours of every row of a matrix, by cosine.
 *
 * The rows are split recursively by 2-means, until they form blocks of similar rows. Each block is
 * then compared, in matrix products, with the blocks whose means are nearest to its own. For up to
 * a few thousand rows that is every block, and the result is exact.
 *
 * It takes O(n log n) time, except for choosing the blocks, which compares all pairs of means. That
 * step dominates beyond about ten million rows. */
#pragma once

#include "nearest/best.h"

typedef struct {
  float *values; /* count x dim; each row has length 1, or is zero */
  int32_t count;
  int dim;
} PsUnitRows;

static inline float *ps_unit_row(PsUnitRows rows, int64_t row) {
  return rows.values + row * rows.dim;
}

static inline float ps_float_dot(const float *a, const float *b, int count) {
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int c = 0; c < count; c++) sum += a[c] * b[c];
  return sum;
}

static inline float ps_cosine(PsUnitRows rows, int64_t a, int64_t b) {
  return ps_float_dot(ps_unit_row(rows, a), ps_unit_row(rows, b), rows.dim);
}

/* Reorders the rows so that like ones are close in the list, and `names` along with them. */
PsStatus ps_rows_arrange(const PsContext *context, PsUnitRows *rows, int32_t *names);

/* For rows in such an order, lists the `wanted` nearest others of each, the nearest first. There
 * must be more rows than that. */
PsStatus ps_rows_nearest(const PsContext *context, PsUnitRows rows, int wanted, int32_t *nearest);
