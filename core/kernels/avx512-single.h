/* The dense kernels on single-precision panels, for 512-bit vectors, which hold two rows.
 *
 * Both kernels multiply each of the 8 entries of a left row with each of the 8 of a right row, in 8
 * vector products. Shuffles compete with multiplications for execution ports, so few are used. The
 * left row is loaded twice, with its even and then its odd entries duplicated, which needs no
 * shuffle. Lane c then holds entry (c & 6) + parity. The right row is permuted in four ways, called
 * turns, in which lane c holds entry c ^ (2 * turn). */
#pragma once

#include "kernels/kernels.h"

#include <immintrin.h>

enum {
  PARITIES = 2,
  TURNS = 4,
  PANELS_AT_ONCE = 2, /* whose 16 vectors stay in registers */
};

static inline __m512 load_doubled(const float *rows, int parity) {
  return parity ? _mm512_movehdup_ps(_mm512_loadu_ps(rows))
                : _mm512_moveldup_ps(_mm512_loadu_ps(rows));
}

/* swap_twos moves lane c of each row to lane c ^ 2, and swap_fours moves it to lane c ^ 4. */
static inline __m512 swap_twos(__m512 rows) { return _mm512_permute_ps(rows, 0x4e); }
static inline __m512 swap_fours(__m512 rows) { return _mm512_shuffle_f32x4(rows, rows, 0xb1); }

/* For each lane, the place in a tile of the product that it holds. */
static inline __m256i tile_places(int parity, int turn) {
  typedef int32_t Lanes __attribute__((vector_size(32)));
  const Lanes lanes = {0, 1, 2, 3, 4, 5, 6, 7};
  return (__m256i)(((lanes & 6) + parity) * PS_SINGLE_PANEL + (lanes ^ 2 * turn));
}

__attribute__((always_inline)) static inline void dots_of_panels(int count, const float *v,
                                                                 int64_t stride, const float *w,
                                                                 int64_t rows, double *tiles) {
  __m512 sums[PANELS_AT_ONCE][PARITIES][TURNS] = {0};
  for (int64_t at = 0; at < rows * PS_SINGLE_PANEL; at += 2 * PS_SINGLE_PANEL) {
    __m512 right[TURNS] = {_mm512_loadu_ps(w + at)};
    right[1] = swap_twos(right[0]);
    right[2] = swap_fours(right[0]);
    right[3] = swap_twos(right[2]);
    __builtin_prefetch(w + at + PS_FLOATS_AHEAD);
    for (int p = 0; p < count; p++) __builtin_prefetch(v + p * stride + at + PS_FLOATS_AHEAD);
#pragma GCC unroll 4
    for (int k = 0; k < count * PARITIES; k++) {
      __m512 left = load_doubled(v + k / PARITIES * stride + at, k % PARITIES),
             *sum = sums[k / PARITIES][k % PARITIES];
      for (int turn = 0; turn < TURNS; turn++)
        sum[turn] = _mm512_fmadd_ps(left, right[turn], sum[turn]);
    }
  }
#pragma GCC unroll 16
  for (int k = 0; k < count * PARITIES * TURNS; k++) {
    int p = k / TURNS / PARITIES, parity = k / TURNS % PARITIES, turn = k % TURNS;
    __m512 sum = sums[p][parity][turn];
    __m256 both = _mm256_add_ps(_mm512_castps512_ps256(sum), _mm512_extractf32x8_ps(sum, 1));
    for (int c = 0; c < PS_SINGLE_PANEL; c++)
      tiles[p * PS_SINGLE_TILE + ((c & 6) + parity) * PS_SINGLE_PANEL + (c ^ 2 * turn)] += both[c];
  }
}

static void dots_wide(PsGroup v, const void *w, double *tiles) {
  for (int64_t p = 0; p < v.count; p += PANELS_AT_ONCE) {
    const float *left = (const float *)v.data + p * v.stride;
    if (v.count - p == 1)
      dots_of_panels(1, left, v.stride, w, v.rows, tiles + p * PS_SINGLE_TILE);
    else
      dots_of_panels(PANELS_AT_ONCE, left, v.stride, w, v.rows, tiles + p * PS_SINGLE_TILE);
  }
}

__attribute__((always_inline)) static inline void combine_panels(int count, const float *v,
                                                                 int64_t stride, const float *tiles,
                                                                 int64_t rows, bool add, float *w) {
  __m512 factors[PANELS_AT_ONCE * PARITIES][TURNS];
#pragma GCC unroll 4
  for (int k = 0; k < count * PARITIES; k++)
    for (int turn = 0; turn < TURNS; turn++)
      factors[k][turn] = _mm512_broadcast_f32x8(_mm256_i32gather_ps(
          tiles + k / PARITIES * PS_SINGLE_TILE, tile_places(k % PARITIES, turn), sizeof(float)));
  for (int64_t at = 0; at < rows * PS_SINGLE_PANEL; at += 2 * PS_SINGLE_PANEL) {
    __m512 sums[TURNS] = {add ? _mm512_loadu_ps(w + at) : _mm512_setzero_ps()};
    __builtin_prefetch(w + at + PS_FLOATS_AHEAD);
    for (int p = 0; p < count; p++) __builtin_prefetch(v + p * stride + at + PS_FLOATS_AHEAD);
#pragma GCC unroll 4
    for (int k = 0; k < count * PARITIES; k++) {
      __m512 left = load_doubled(v + k / PARITIES * stride + at, k % PARITIES);
      for (int turn = 0; turn < TURNS; turn++)
        sums[turn] = _mm512_fmadd_ps(left, factors[k][turn], sums[turn]);
    }
    /* Undo each turn's permutation, and add the four sums. */
    _mm512_storeu_ps(w + at,
                     sums[0] + swap_twos(sums[1]) + swap_fours(sums[2] + swap_twos(sums[3])));
  }
}

static void combine_wide(PsGroup v, const void *tiles, bool add, void *w) {
  for (int64_t p = 0; p < v.count; p += PANELS_AT_ONCE, add = true) {
    const float *left = (const float *)v.data + p * v.stride,
                *factors = (const float *)tiles + p * PS_SINGLE_TILE;
    if (v.count - p == 1)
      combine_panels(1, left, v.stride, factors, v.rows, add, w);
    else
      combine_panels(PANELS_AT_ONCE, left, v.stride, factors, v.rows, add, w);
  }
}
