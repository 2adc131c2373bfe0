/* The nearest neighbours of every row of a matrix, by cosine.
 *
 * The rows are halved again and again along the line between two means, which leaves blocks of like
 * rows. Each block is then compared, in matrix products, with the blocks whose means are nearest
 * to its own. That is exact for a few thousand rows. It takes O(n log n) time but for choosing the
 * blocks, which compares all their means, and is the larger part beyond about ten million rows. */
#pragma once

#include "analyse/best.h"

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
