/* Rows of length 1, as the map uses them: putting like ones together, and finding the nearest. */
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

/* Reorders the rows so that like ones are close in the list, and `names` along with them. They are
 * split recursively by 2-means, in O(n log n) time. */
PsStatus ps_rows_arrange(const PsContext *context, PsUnitRows *rows, int32_t *names);

/* Lists the `wanted` nearest others of each row, the nearest first, by the search of cells.h. For
 * up to a few thousand rows it misses none. There must be more rows than `wanted`, and few equal
 * ones. It is fastest for rows that have been arranged. */
PsStatus ps_rows_nearest(const PsContext *context, PsUnitRows rows, int wanted, int32_t *nearest);
