/* The kernel `scatter`, for AVX2 and NEON. It stores to addresses that depend on loaded values. A
 * later load may stall until such an address is known. So it does the loads for several entries
 * before it stores for any. */
#pragma once

#include "kernels/quad.h"

enum {
  ENTRIES_AT_ONCE = 8,
  SCATTER_VECTORS = 8, /* the most of a row that is held in registers */
};

INLINED void add_vectors(int vectors, const Quad *row, const double *weights, int64_t entry,
                         double *sum) {
  for (int v = 0; v < vectors; v++, sum += PS_DOUBLE_PANEL) {
    Quad old = quad_load(sum);
    quad_store(sum,
               weights ? quad_add_multiple(weights[entry], row[v], old) : quad_add(row[v], old));
  }
}

INLINED int64_t scatter_vectors(int vectors, const int32_t *targets, const double *weights,
                                int64_t count, int64_t first, int64_t limit, const double *row,
                                int64_t width, double *out) {
  Quad own[SCATTER_VECTORS];
  for (int64_t v = 0; v < vectors; v++) own[v] = quad_load(row + v * PS_DOUBLE_PANEL);
  int64_t k = 0;
  for (; k + ENTRIES_AT_ONCE <= count && targets[k + ENTRIES_AT_ONCE - 1] < limit;
       k += ENTRIES_AT_ONCE) {
    double *sums[ENTRIES_AT_ONCE];
#pragma GCC unroll 8
    for (int j = 0; j < ENTRIES_AT_ONCE; j++) sums[j] = out + (targets[k + j] - first) * width;
#pragma GCC unroll 8
    for (int j = 0; j < ENTRIES_AT_ONCE; j++) add_vectors(vectors, own, weights, k + j, sums[j]);
  }
  for (; k < count && targets[k] < limit; k++)
    add_vectors(vectors, own, weights, k, out + (targets[k] - first) * width);
  return k;
}

static int64_t scatter(const int32_t *targets, const double *weights, int64_t count, int64_t first,
                       int64_t limit, const double *row, int width, double *out) {
  int64_t taken = 0;
  for (int c = 0; c < width; c += SCATTER_VECTORS * PS_DOUBLE_PANEL) {
    /* Each length is compiled by itself, with weights and without. */
#pragma GCC unroll 8
    for (int vectors = 1; vectors <= SCATTER_VECTORS; vectors++)
      if (vectors == ps_min(SCATTER_VECTORS, (width - c) / PS_DOUBLE_PANEL))
        taken = weights ? scatter_vectors(vectors, targets, weights, count, first, limit, row + c,
                                          width, out + c)
                        : scatter_vectors(vectors, targets, NULL, count, first, limit, row + c,
                                          width, out + c);
  }
  return taken;
}
