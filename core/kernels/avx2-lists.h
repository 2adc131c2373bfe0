/* The two loops of Algorithm 1 over the subsample's adjacency lists, for 256-bit vectors: inducing
 * the subgraph, and predicting.
 *
 * Both store to addresses that depend on loaded values. A later load may stall until such an
 * address is known. So each loop does the loads for several entries before it stores for any. */
#pragma once

#include "kernels/single.h"

enum {
  ENTRIES_AT_ONCE = 8,
  SCATTER_VECTORS = 8, /* the most of a row that is held in registers */
};

INLINED void add_vectors(int vectors, const __m256d *row, const double *weights, int64_t entry,
                         double *sum) {
  for (int v = 0; v < vectors; v++, sum += PS_DOUBLE_PANEL) {
    __m256d old = _mm256_loadu_pd(sum);
    _mm256_storeu_pd(sum, weights ? _mm256_fmadd_pd(_mm256_set1_pd(weights[entry]), row[v], old)
                                  : _mm256_add_pd(row[v], old));
  }
}

INLINED int64_t scatter_vectors(int vectors, const int32_t *targets, const double *weights,
                                int64_t count, int64_t first, int64_t limit, const double *row,
                                int64_t width, double *out) {
  __m256d own[SCATTER_VECTORS];
  for (int64_t v = 0; v < vectors; v++) own[v] = _mm256_loadu_pd(row + v * PS_DOUBLE_PANEL);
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

/* AVX2 has no compressing store, so a permutation emulates it. For each mask of four bits, this
 * lists the lanes whose bits are clear. */
static const int32_t CLEAR_LANES[16][4] = {
    {0, 1, 2, 3}, {1, 2, 3}, {0, 2, 3}, {2, 3}, {0, 1, 3}, {1, 3}, {0, 3}, {3},
    {0, 1, 2},    {1, 2},    {0, 2},    {2},    {0, 1},    {1},    {0},    {0}};
static const uint8_t CLEAR_COUNT[16] = {4, 3, 3, 2, 3, 2, 2, 1, 3, 2, 2, 1, 2, 1, 1, 0};

static int64_t relabel(const int32_t *targets, int64_t count, const int32_t *later,
                       const int32_t *place, int32_t *out) {
  enum { BATCH = 512 };
  int32_t labels[BATCH];
  int64_t kept = 0, whole = count - count % ENTRIES_AT_ONCE;
  for (int64_t start = 0; start < whole; start += BATCH) {
    int64_t some = ps_min(BATCH, whole - start);
    for (int64_t k = 0; k < some; k += ENTRIES_AT_ONCE) {
      __builtin_prefetch(later + start + k);
      for (int j = 0; j < ENTRIES_AT_ONCE; j++) labels[k + j] = place[targets[start + k + j]];
    }
    for (int64_t k = 0; k < some; k += ENTRIES_AT_ONCE) {
      __m256 eight = _mm256_loadu_ps((const float *)labels + k);
      unsigned negative = (unsigned)_mm256_movemask_ps(eight), low = negative % 16,
               high = negative / 16;
      __m256i lanes = _mm256_loadu2_m128i((const __m128i_u *)CLEAR_LANES[high],
                                          (const __m128i_u *)CLEAR_LANES[low]);
      float *to = (float *)out + kept;
      eight = _mm256_permutevar_ps(eight, lanes);
      _mm_storeu_ps(to, _mm256_castps256_ps128(eight));
      _mm_storeu_ps(to + CLEAR_COUNT[low], _mm256_extractf128_ps(eight, 1));
      kept += CLEAR_COUNT[low] + CLEAR_COUNT[high];
    }
  }
  return kept + ps_kernels_portable.relabel(targets + whole, count - whole, later + whole, place,
                                            out + kept);
}
