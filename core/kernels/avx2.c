/* The kernels on 256-bit vectors with fused multiply-add. */
#include "kernels/avx2-lists.h"
#include "kernels/entries.h"
#include "kernels/hub-products.h"
#include "kernels/kernels.h"
#include "kernels/lanes.h"
#include "kernels/single.h"
#include "kernels/small-eigen.h"
#include "kernels/variates.h"
#include "kernels/wide.h"

#include <immintrin.h>

static inline __m256d panel_row(const double *x, int64_t row) {
  return _mm256_loadu_pd(x + row * PS_DOUBLE_PANEL);
}

static inline __m256d add_entry(__m256d sum, const double *x, const int32_t *targets,
                                const double *weights, int64_t entry) {
  __m256d row = panel_row(x, targets[entry]);
  return weights ? _mm256_fmadd_pd(_mm256_set1_pd(weights[entry]), row, sum)
                 : _mm256_add_pd(row, sum);
}

static inline void multiply_rows(const int64_t *offsets, const int32_t *targets,
                                 const double *weights, int64_t begin, int64_t end, const double *x,
                                 bool add, double *y) {
  for (int64_t row = begin; row < end; row++) {
    __m256d b = _mm256_setzero_pd(), c = b, d = b, a = add ? panel_row(y, row) : b;
    int64_t entry = offsets[row], last = offsets[row + 1];
    for (; entry + 4 <= last; entry += 4) {
      a = add_entry(a, x, targets, weights, entry);
      b = add_entry(b, x, targets, weights, entry + 1);
      c = add_entry(c, x, targets, weights, entry + 2);
      d = add_entry(d, x, targets, weights, entry + 3);
    }
    for (; entry < last; entry++) a = add_entry(a, x, targets, weights, entry);
    _mm256_storeu_pd(y + row * PS_DOUBLE_PANEL,
                     _mm256_add_pd(_mm256_add_pd(a, b), _mm256_add_pd(c, d)));
  }
}

static void multiply(PsSparse a, int64_t begin, int64_t end, const void *x, bool add, void *y) {
  /* Two calls, so that the loop is compiled once with weights and once without. */
  if (a.weights)
    multiply_rows(a.offsets, a.targets, a.weights, begin, end, x, add, y);
  else
    multiply_rows(a.offsets, a.targets, NULL, begin, end, x, add, y);
}

static inline void multiply_lanes(PsSlices slices, const double *weights, int64_t begin,
                                  int64_t end, const double *x, double *y) {
  for (int64_t slice = begin; slice < end; slice++) {
    __m256d sum[PS_SLICE] = {0};
    for (int64_t first = slices.offsets[slice], last = slices.offsets[slice + 1]; first < last;
         first += PS_SLICE)
      for (int lane = 0; lane < PS_SLICE; lane++)
        sum[lane] = add_entry(sum[lane], x, slices.targets, weights, first + lane);
    for (int lane = 0; lane < PS_SLICE; lane++)
      _mm256_storeu_pd(y + (int64_t)slices.rows[slice * PS_SLICE + lane] * PS_DOUBLE_PANEL,
                       sum[lane]);
  }
}

static void multiply_slices(const PsSlices *slices, int64_t begin, int64_t end, const void *x,
                            void *y) {
  if (slices->weights)
    multiply_lanes(*slices, slices->weights, begin, end, x, y);
  else
    multiply_lanes(*slices, NULL, begin, end, x, y);
}

static void dots_of_panel(const double *v, const double *w, int64_t rows, double *tile) {
  __m256d even[PS_DOUBLE_PANEL], odd[PS_DOUBLE_PANEL];
  for (int r = 0; r < PS_DOUBLE_PANEL; r++) {
    even[r] = panel_row(tile, r);
    odd[r] = _mm256_setzero_pd();
  }
  for (int64_t row = 0; row < rows; row += 2)
    for (int r = 0; r < PS_DOUBLE_PANEL; r++) {
      even[r] =
          _mm256_fmadd_pd(_mm256_set1_pd(v[row * PS_DOUBLE_PANEL + r]), panel_row(w, row), even[r]);
      odd[r] = _mm256_fmadd_pd(_mm256_set1_pd(v[(row + 1) * PS_DOUBLE_PANEL + r]),
                               panel_row(w, row + 1), odd[r]);
    }
  for (int64_t r = 0; r < PS_DOUBLE_PANEL; r++)
    _mm256_storeu_pd(tile + r * PS_DOUBLE_PANEL, _mm256_add_pd(even[r], odd[r]));
}

static void dots(PsGroup v, const void *w, double *tiles) {
  for (int64_t p = 0; p < v.count; p++)
    dots_of_panel((const double *)v.data + p * v.stride, w, v.rows, tiles + p * PS_DOUBLE_TILE);
}

static void combine(PsGroup v, const void *factors, bool add, void *out) {
  const double *left = v.data, *tiles = factors;
  double *w = out;
  for (int p = 0; p < v.count; p++, left += v.stride, tiles += PS_DOUBLE_TILE, add = true) {
    __m256d factor[PS_DOUBLE_PANEL];
    for (int r = 0; r < PS_DOUBLE_PANEL; r++) factor[r] = panel_row(tiles, r);
    for (int64_t row = 0; row < v.rows; row++) {
      __m256d sum = add ? panel_row(w, row) : _mm256_setzero_pd();
      for (int r = 0; r < PS_DOUBLE_PANEL; r++)
        sum = _mm256_fmadd_pd(_mm256_set1_pd(left[row * PS_DOUBLE_PANEL + r]), factor[r], sum);
      _mm256_storeu_pd(w + row * PS_DOUBLE_PANEL, sum);
    }
  }
}

/* For four bits, the sign bit in each lane whose bit is set. */
#define SIGNS(bits)                                                                                \
  { (bits) & 1 ? -0.0 : 0, (bits)&2 ? -0.0 : 0, (bits)&4 ? -0.0 : 0, (bits)&8 ? -0.0 : 0 }
#define FOUR_SIGNS(bits) SIGNS(bits), SIGNS((bits) + 1), SIGNS((bits) + 2), SIGNS((bits) + 3)
static const __m256d SIGN_BITS[16] = {FOUR_SIGNS(0), FOUR_SIGNS(4), FOUR_SIGNS(8), FOUR_SIGNS(12)};

static void signed_sums(const PsSignedTerm *terms, int count, int64_t first,
                        double *restrict sums) {
  for (int64_t lane = 0; lane < PS_COIN_LANES; lane += 8) {
    __m256d sum[PS_DOUBLE_PANEL][2];
    for (int64_t k = 0; k < 8; k++)
      sum[k / 2][k % 2] = _mm256_loadu_pd(sums + k / 2 * PS_COIN_LANES + lane + k % 2 * 4);
    for (const PsSignedTerm *term = terms; term < terms + count; term++) {
      unsigned flips = ((const unsigned char *)&term->flips)[lane / 8];
      __m256d weight = _mm256_set1_pd(term->weight),
              weights[2] = {_mm256_xor_pd(weight, SIGN_BITS[flips % 16]),
                            _mm256_xor_pd(weight, SIGN_BITS[flips / 16])};
      for (int c = 0; c < PS_DOUBLE_PANEL; c++)
        for (int half = 0; half < 2; half++)
          sum[c][half] =
              _mm256_fmadd_pd(weights[half], _mm256_set1_pd(term->row[first + c]), sum[c][half]);
    }
    for (int64_t k = 0; k < 8; k++)
      _mm256_storeu_pd(sums + k / 2 * PS_COIN_LANES + lane + k % 2 * 4, sum[k / 2][k % 2]);
  }
}

/* Lane k of the result is the sum of the lanes of parts[k]. */
static inline __m256i sum_each(const __m256i parts[PS_SCREEN_STEP]) {
  __m256i low = _mm256_hadd_epi32(_mm256_hadd_epi32(parts[0], parts[1]),
                                  _mm256_hadd_epi32(parts[2], parts[3])),
          high = _mm256_hadd_epi32(_mm256_hadd_epi32(parts[4], parts[5]),
                                   _mm256_hadd_epi32(parts[6], parts[7]));
  return _mm256_add_epi32(_mm256_permute2x128_si256(low, high, 0x20),
                          _mm256_permute2x128_si256(low, high, 0x31));
}

/* The products of the next few pairs of rows, which are `vectors` long. */
INLINED __m256i short_products(const PsScreen *screen, int64_t vectors, const int32_t *pairs) {
  __m256i parts[PS_SCREEN_STEP] = {0};
#pragma GCC unroll 8
  for (int64_t k = 0; k < PS_SCREEN_STEP; k++) {
    const __m256i_u *x = (const __m256i_u *)screen->left + pairs[2 * k] * vectors,
                    *y = (const __m256i_u *)screen->right + pairs[2 * k + 1] * vectors;
    for (int64_t v = 0; v < vectors; v++)
      parts[k] = _mm256_add_epi32(parts[k], _mm256_madd_epi16(x[v], y[v]));
  }
  return sum_each(parts);
}

static uint64_t screen_pairs(const PsScreen *given, const int32_t *pairs, const double *coins,
                             int count, float *margins) {
  const PsScreen screen = *given;
  int64_t vectors = screen.width / PS_SHORT_VECTOR;
  uint64_t negative = 0;
  for (int64_t k = 0; k < count; k += PS_SCREEN_STEP) {
    /* Short rows get loops of a known length. */
    __m256i products = vectors == 1   ? short_products(&screen, 1, pairs + 2 * k)
                       : vectors == 2 ? short_products(&screen, 2, pairs + 2 * k)
                                      : short_products(&screen, vectors, pairs + 2 * k);
    __m256 units = _mm256_set_m128(_mm256_cvtpd_ps(_mm256_loadu_pd(coins + k + 4)),
                                   _mm256_cvtpd_ps(_mm256_loadu_pd(coins + k))),
           margin = _mm256_cvtepi32_ps(products) - screen.slope * units + screen.offset;
    _mm256_storeu_ps(margins + k, margin);
    negative |= (uint64_t)_mm256_movemask_ps(margin) << k;
  }
  return count > 0 ? ~negative & UINT64_MAX >> (64 - count) : 0;
}

const PsKernels ps_kernels_avx2 = {
    .name = "avx2",
    .panels[PS_DOUBLE] = {multiply, multiply_slices, dots, combine},
    .panels[PS_SINGLE] = {multiply_single, multiply_slices_single, dots_single, combine_single},
    .multiply_wide = multiply_wide,
    .multiply_line = multiply_line,
    .hubs = {keep_places, multiply_hubs, add_gram, predict_window, correct_rows},
    .scatter = scatter,
    .relabel = relabel,
    .signed_sums = signed_sums,
    .screen_pairs = screen_pairs,
    .lane_products = ps_lane_products,
    .add_entries = ps_add_entries,
    .small_eigen = ps_small_eigen,
    .small_values = ps_small_values,
    .small_vectors = ps_small_vectors,
    .draw_variates = ps_draw_variates,
};
