/* The kernels on 512-bit vectors, which hold two rows of a panel. */
#include "kernels.h"
#include "symmetric.h"

#include <immintrin.h>

/* Column `c` of each of the two rows, spread over that row. */
#define SPREAD(rows, c) _mm512_permutex_pd(rows, (c)*0x55)

/* A sparse product moves one 256-bit row an entry, so wider vectors add nothing. */
static void multiply(const PsGraph *graph, int64_t begin, int64_t end, const double *x, double *y) {
  ps_kernels_avx2.multiply(graph, begin, end, x, y);
}

static void multiply_slices(const PsSlices *slices, int64_t begin, int64_t end, const double *x,
                            double *y) {
  ps_kernels_avx2.multiply_slices(slices, begin, end, x, y);
}

static inline void add_dots(const double *v, const double *w, __m512d *sums) {
  __m512d left = _mm512_loadu_pd(v), right = _mm512_loadu_pd(w);
  sums[0] = _mm512_fmadd_pd(SPREAD(left, 0), right, sums[0]);
  sums[1] = _mm512_fmadd_pd(SPREAD(left, 1), right, sums[1]);
  sums[2] = _mm512_fmadd_pd(SPREAD(left, 2), right, sums[2]);
  sums[3] = _mm512_fmadd_pd(SPREAD(left, 3), right, sums[3]);
}

static void dots(const double *v, const double *w, int64_t rows, double *tile) {
  __m512d even[PS_PANEL], odd[PS_PANEL];
  for (int r = 0; r < PS_PANEL; r++) even[r] = odd[r] = _mm512_setzero_pd();
  int64_t at = 0, end = rows * PS_PANEL;
  for (; at + 16 <= end; at += 16) {
    add_dots(v + at, w + at, even);
    add_dots(v + at + 8, w + at + 8, odd);
  }
  if (at < end) add_dots(v + at, w + at, even);
  for (int64_t r = 0; r < PS_PANEL; r++) {
    __m512d sum = _mm512_add_pd(even[r], odd[r]);
    __m256d half = _mm256_add_pd(_mm512_castpd512_pd256(sum), _mm512_extractf64x4_pd(sum, 1));
    _mm256_storeu_pd(tile + r * PS_PANEL,
                     _mm256_add_pd(half, _mm256_loadu_pd(tile + r * PS_PANEL)));
  }
}

static void combine(const double *v, const double *tile, int64_t rows, double *w) {
  __m512d factor[PS_PANEL];
  for (int64_t r = 0; r < PS_PANEL; r++)
    factor[r] = _mm512_broadcast_f64x4(_mm256_loadu_pd(tile + r * PS_PANEL));
  for (int64_t at = 0; at < rows * PS_PANEL; at += 8) {
    __m512d left = _mm512_loadu_pd(v + at), sum = _mm512_loadu_pd(w + at);
    sum = _mm512_fmadd_pd(SPREAD(left, 0), factor[0], sum);
    sum = _mm512_fmadd_pd(SPREAD(left, 1), factor[1], sum);
    sum = _mm512_fmadd_pd(SPREAD(left, 2), factor[2], sum);
    sum = _mm512_fmadd_pd(SPREAD(left, 3), factor[3], sum);
    _mm512_storeu_pd(w + at, sum);
  }
}

static int64_t scatter(const int32_t *targets, const double *weights, int64_t count, int64_t limit,
                       const double *row, int width, double *out) {
  int64_t k = 0;
  int column = 0;
  for (; column + 8 <= width; column += 8) {
    __m512d values = _mm512_loadu_pd(row + column);
    for (k = 0; k < count && targets[k] < limit; k++) {
      double *sum = out + (int64_t)targets[k] * width + column;
      _mm512_storeu_pd(sum, _mm512_fmadd_pd(_mm512_set1_pd(weights ? weights[k] : 1), values,
                                            _mm512_loadu_pd(sum)));
    }
  }
  if (column == width) return k;
  __m256d values = _mm256_loadu_pd(row + column);
  for (k = 0; k < count && targets[k] < limit; k++) {
    double *sum = out + (int64_t)targets[k] * width + column;
    _mm256_storeu_pd(sum, _mm256_fmadd_pd(_mm256_set1_pd(weights ? weights[k] : 1), values,
                                          _mm256_loadu_pd(sum)));
  }
  return k;
}

static int64_t relabel(const int32_t *targets, int64_t count, const int32_t *place, int32_t *out) {
  int64_t kept = 0;
  for (int64_t k = 0; k < count; k += 16) {
    __mmask16 present = (__mmask16)((1U << ps_min(count - k, 16)) - 1);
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
  for (int64_t lane = 0; lane < PS_LANES; lane += 32) {
    __m512d sum[PS_PANEL][4];
    for (int64_t k = 0; k < 16; k++)
      sum[k / 4][k % 4] = _mm512_loadu_pd(sums + k / 4 * PS_LANES + lane + k % 4 * 8);
    for (const PsSignedTerm *term = terms; term < terms + count; term++) {
      const unsigned char *flips = (const unsigned char *)&term->flips + lane / 8;
      __m512d weight = _mm512_set1_pd(term->weight);
      for (int part = 0; part < 4; part++) {
        __m512d weights = _mm512_mask_xor_pd(weight, flips[part], weight, sign);
        for (int c = 0; c < PS_PANEL; c++)
          sum[c][part] =
              _mm512_fmadd_pd(weights, _mm512_set1_pd(term->row[first + c]), sum[c][part]);
      }
    }
    for (int64_t k = 0; k < 16; k++)
      _mm512_storeu_pd(sums + k / 4 * PS_LANES + lane + k % 4 * 8, sum[k / 4][k % 4]);
  }
}

/* Rows are too short, and too loosely aligned, to gain from wider vectors. */
static void row_products(const double *left, const double *right, int64_t width,
                         const int32_t *pairs, int count, double *out) {
  ps_kernels_avx2.row_products(left, right, width, pairs, count, out);
}

const PsKernels ps_kernels_avx512 = {"avx512",     multiply,       multiply_slices, dots,
                                     combine,      scatter,        relabel,         signed_sums,
                                     row_products, ps_add_entries, ps_small_eigen};
