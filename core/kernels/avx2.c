/* The kernels on 256-bit vectors with fused multiply-add. */
#include "kernels/double.h"
#include "kernels/scatter.h"
#include "kernels/table.h"

#include <immintrin.h>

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

const PsKernels ps_kernels_avx2 = KERNEL_TABLE("avx2", dots_single, combine_single);
