/* The kernels on 512-bit vectors, which hold two rows of a panel. */
#include "kernels/avx512-single.h"
#include "kernels/table.h"

#include <immintrin.h>

/* The processor executes fewer shuffles than multiplications in a cycle, so the dense kernels use
 * few shuffles. swap_neighbours moves lane c of each row to lane c ^ 1, and swap_pairs moves it to
 * lane c ^ 2. */
static inline __m512d swap_neighbours(__m512d rows) { return _mm512_permute_pd(rows, 0x55); }
static inline __m512d swap_pairs(__m512d rows) { return _mm512_permutex_pd(rows, 0x4e); }

/* Calls `function` with the size of the group as a constant, so that its loops are unrolled. */
#define FOR_GROUP(function, v, ...)                                                                \
  ((v).count == 1   ? function(1, v, __VA_ARGS__)                                                  \
   : (v).count == 2 ? function(2, v, __VA_ARGS__)                                                  \
   : (v).count == 3 ? function(3, v, __VA_ARGS__)                                                  \
                    : function(PS_GROUP, v, __VA_ARGS__))

/* A sparse product moves one 256-bit row an entry, so wider vectors add nothing. */
static void multiply(PsSparse a, int64_t begin, int64_t end, const void *x, bool add, void *y) {
  ps_kernels_avx2.panels[PS_DOUBLE].multiply(a, begin, end, x, add, y);
}

static void multiply_slices(const PsSlices *slices, int64_t begin, int64_t end, const void *x,
                            void *y) {
  ps_kernels_avx2.panels[PS_DOUBLE].multiply_slices(slices, begin, end, x, y);
}

__attribute__((always_inline)) static inline void dots_of(int count, PsGroup v, const double *w,
                                                          double *tiles) {
  __m512d sums[PS_GROUP][PS_DOUBLE_PANEL] = {0}; /* lane c of sum k is for entry (c, c ^ k) */
  for (int64_t at = 0; at < v.rows * PS_DOUBLE_PANEL; at += 8) {
    __m512d right[PS_DOUBLE_PANEL] = {_mm512_loadu_pd(w + at)};
    right[1] = swap_neighbours(right[0]);
    right[2] = swap_pairs(right[0]);
    right[3] = swap_neighbours(right[2]);
    for (int p = 0; p < count; p++) {
      __m512d left = _mm512_loadu_pd((const double *)v.data + p * v.stride + at);
      for (int k = 0; k < PS_DOUBLE_PANEL; k++)
        sums[p][k] = _mm512_fmadd_pd(left, right[k], sums[p][k]);
    }
  }
#pragma GCC unroll 16
  for (int sum = 0; sum < count * PS_DOUBLE_PANEL; sum++) {
    int p = sum / PS_DOUBLE_PANEL, k = sum % PS_DOUBLE_PANEL;
    __m256d half =
        _mm256_add_pd(_mm512_castpd512_pd256(sums[p][k]), _mm512_extractf64x4_pd(sums[p][k], 1));
    for (int c = 0; c < PS_DOUBLE_PANEL; c++)
      tiles[p * PS_DOUBLE_TILE + c * PS_DOUBLE_PANEL + (c ^ k)] += half[c];
  }
}

static void dots(PsGroup v, const void *w, double *tiles) { FOR_GROUP(dots_of, v, w, tiles); }

/* In lane c, entry (c ^ down, c ^ across) of the tile. */
static inline __m512d tile_lanes(const double *tile, int down, int across) {
  __m256d lanes;
  for (int c = 0; c < PS_DOUBLE_PANEL; c++)
    lanes[c] = tile[(c ^ down) * PS_DOUBLE_PANEL + (c ^ across)];
  return _mm512_broadcast_f64x4(lanes);
}

__attribute__((always_inline)) static inline void
combine_of(int count, PsGroup v, const double *tiles, bool add, double *w) {
  __m512d factors[PS_GROUP][PS_DOUBLE_PANEL];
#pragma GCC unroll 16
  for (int k = 0; k < count * PS_DOUBLE_PANEL; k++)
    factors[k / PS_DOUBLE_PANEL][k % PS_DOUBLE_PANEL] =
        tile_lanes(tiles + k / PS_DOUBLE_PANEL * PS_DOUBLE_TILE, k & 1, k & 2);
  for (int64_t at = 0; at < v.rows * PS_DOUBLE_PANEL; at += 8) {
    __m512d near = add ? _mm512_loadu_pd(w + at) : _mm512_setzero_pd(), far = _mm512_setzero_pd();
    for (int p = 0; p < count; p++) {
      __m512d left = _mm512_loadu_pd((const double *)v.data + p * v.stride + at),
              swapped = swap_neighbours(left);
      near = _mm512_fmadd_pd(swapped, factors[p][1], _mm512_fmadd_pd(left, factors[p][0], near));
      far = _mm512_fmadd_pd(swapped, factors[p][3], _mm512_fmadd_pd(left, factors[p][2], far));
    }
    _mm512_storeu_pd(w + at, _mm512_add_pd(near, swap_pairs(far)));
  }
}

static void combine(PsGroup v, const void *tiles, bool add, void *w) {
  FOR_GROUP(combine_of, v, tiles, add, w);
}

/* Adds up to four panels' worth of `row`, held in registers, to the rows that `targets` names. */
__attribute__((always_inline)) static inline void
scatter_columns(int columns, const int32_t *targets, const double *weights, int64_t count,
                int64_t first, const double *row, int64_t width, double *out) {
  __m512d wide[2] = {0};
  for (int64_t c = 0; c < columns / 8; c++) wide[c] = _mm512_loadu_pd(row + 8 * c);
  __m256d narrow = _mm256_loadu_pd(row + columns - PS_DOUBLE_PANEL);
  for (int64_t k = 0; k < count; k++) {
    double *sum = out + (targets[k] - first) * width, weight = weights ? weights[k] : 1;
    for (int64_t c = 0; c < columns / 8; c++, sum += 8)
      _mm512_storeu_pd(sum, _mm512_fmadd_pd(_mm512_set1_pd(weight), wide[c], _mm512_loadu_pd(sum)));
    if (columns % 8)
      _mm256_storeu_pd(sum, _mm256_fmadd_pd(_mm256_set1_pd(weight), narrow, _mm256_loadu_pd(sum)));
  }
}

static inline __mmask16 first_lanes(int64_t count) {
  return (__mmask16)((1U << ps_min(count, 16)) - 1);
}

/* The number of leading targets below `limit`. It is counted first so that the scatter loop's exit
 * does not depend on its loads. The processor can then run that loop far ahead. */
static inline int64_t count_until(const int32_t *targets, int64_t count, int64_t limit) {
  for (int64_t k = 0; k < count; k += 16) {
    __mmask16 beyond =
        _mm512_cmpgt_epi32_mask(_mm512_maskz_loadu_epi32(first_lanes(count - k), targets + k),
                                _mm512_set1_epi32((int32_t)(limit - 1)));
    if (beyond) return k + __builtin_ctz(beyond);
  }
  return count;
}

static int64_t scatter(const int32_t *targets, const double *weights, int64_t count, int64_t first,
                       int64_t limit, const double *row, int width, double *out) {
  count = count_until(targets, count, limit);
  for (int c = 0; c < width; c += 16) {
    if (width - c == 4) scatter_columns(4, targets, weights, count, first, row + c, width, out + c);
    if (width - c == 8) scatter_columns(8, targets, weights, count, first, row + c, width, out + c);
    if (width - c == 12)
      scatter_columns(12, targets, weights, count, first, row + c, width, out + c);
    if (width - c >= 16)
      scatter_columns(16, targets, weights, count, first, row + c, width, out + c);
  }
  return count;
}

static int64_t relabel(const int32_t *targets, int64_t count, const int32_t *later,
                       const int32_t *place, int32_t *out) {
  int64_t kept = 0;
  for (int64_t k = 0; k < count; k += 16) {
    __builtin_prefetch(later + k);
    __mmask16 present = first_lanes(count - k);
    __m512i index = _mm512_maskz_loadu_epi32(present, targets + k);
    __m512i labels = _mm512_mask_i32gather_epi32(_mm512_set1_epi32(-1), present, index, place, 4);
    __mmask16 keep = _mm512_cmpge_epi32_mask(labels, _mm512_setzero_si512());
    _mm512_mask_storeu_epi32(out + kept, present, _mm512_maskz_compress_epi32(keep, labels));
    kept += __builtin_popcount(keep);
  }
  return kept;
}

static void signed_sums(const PsSignedTerm *terms, int count, int64_t first,
                        double *restrict sums) {
  const __m512d sign = _mm512_set1_pd(-0.0);
  for (int64_t lane = 0; lane < PS_COIN_LANES; lane += 32) {
    __m512d sum[PS_DOUBLE_PANEL][4];
    for (int64_t k = 0; k < 16; k++)
      sum[k / 4][k % 4] = _mm512_loadu_pd(sums + k / 4 * PS_COIN_LANES + lane + k % 4 * 8);
    for (const PsSignedTerm *term = terms; term < terms + count; term++) {
      const unsigned char *flips = (const unsigned char *)&term->flips + lane / 8;
      __m512d weight = _mm512_set1_pd(term->weight);
      for (int part = 0; part < 4; part++) {
        __m512d weights = _mm512_mask_xor_pd(weight, flips[part], weight, sign);
        for (int c = 0; c < PS_DOUBLE_PANEL; c++)
          sum[c][part] =
              _mm512_fmadd_pd(weights, _mm512_set1_pd(term->row[first + c]), sum[c][part]);
      }
    }
    for (int64_t k = 0; k < 16; k++)
      _mm512_storeu_pd(sums + k / 4 * PS_COIN_LANES + lane + k % 4 * 8, sum[k / 4][k % 4]);
  }
}

/* Rows are too short to gain from wider vectors. */
static uint64_t screen_pairs(const PsScreen *screen, const int32_t *pairs, const double *coins,
                             int count, float *margins) {
  return ps_kernels_avx2.screen_pairs(screen, pairs, coins, count, margins);
}

const PsKernels ps_kernels_avx512 = KERNEL_TABLE("avx512", dots_wide, combine_wide);
