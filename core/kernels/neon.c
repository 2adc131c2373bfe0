/* The kernels on the 128-bit vectors of 64-bit Arm, with fused multiply-add. */
#include "kernels/double.h"
#include "kernels/relabel.h"
#include "kernels/scatter.h"
#include "kernels/table.h"

/* The weight in each lane, with the opposite sign where the lowest four bits of `flips` are set. */
INLINED Quad flipped(double weight, uint64_t flips) {
  const uint64x2_t bits = vdupq_n_u64(flips), sign = vdupq_n_u64(UINT64_C(1) << 63),
                   own = vreinterpretq_u64_f64(vdupq_n_f64(weight));
  return (Quad){vreinterpretq_f64_u64(own ^ (vshlq_u64(bits, (int64x2_t){63, 62}) & sign)),
                vreinterpretq_f64_u64(own ^ (vshlq_u64(bits, (int64x2_t){61, 60}) & sign))};
}

static void signed_sums(const PsSignedTerm *terms, int count, int64_t first,
                        double *restrict sums) {
  for (int64_t lane = 0; lane < PS_COIN_LANES; lane += 8) {
    Quad sum[PS_DOUBLE_PANEL][2];
    for (int64_t k = 0; k < 8; k++)
      sum[k / 2][k % 2] = quad_load(sums + k / 2 * PS_COIN_LANES + lane + k % 2 * 4);
    for (const PsSignedTerm *term = terms; term < terms + count; term++)
      for (int64_t half = 0; half < 2; half++) {
        Quad weights = flipped(term->weight, term->flips >> (lane + 4 * half));
        for (int c = 0; c < PS_DOUBLE_PANEL; c++)
          sum[c][half] = quad_add_multiple(term->row[first + c], weights, sum[c][half]);
      }
    for (int64_t k = 0; k < 8; k++)
      quad_store(sums + k / 2 * PS_COIN_LANES + lane + k % 2 * 4, sum[k / 2][k % 2]);
  }
}

/* Four partial sums of the product of a pair of rows. */
INLINED int32x4_t short_product(const PsScreen *screen, const int32_t *pair) {
  int64_t width = screen->width;
  const int16_t *x = screen->left + pair[0] * width, *y = screen->right + pair[1] * width;
  int32x4_t low = vdupq_n_s32(0), high = low;
  for (int64_t c = 0; c < width; c += 8) {
    int16x8_t a = vld1q_s16(x + c), b = vld1q_s16(y + c);
    low = vmlal_s16(low, vget_low_s16(a), vget_low_s16(b));
    high = vmlal_high_s16(high, a, b);
  }
  return vaddq_s32(low, high);
}

static uint64_t screen_pairs(const PsScreen *given, const int32_t *pairs, const double *coins,
                             int count, float *margins) {
  const PsScreen screen = *given;
  uint64_t bits = 0;
  for (int64_t k = 0; k < count; k += 4) {
    int32x4_t parts[4];
    for (int64_t j = 0; j < 4; j++) parts[j] = short_product(&screen, pairs + 2 * (k + j));
    int32x4_t products = vpaddq_s32(vpaddq_s32(parts[0], parts[1]), vpaddq_s32(parts[2], parts[3]));
    float32x4_t units =
                    vcvt_high_f32_f64(vcvt_f32_f64(vld1q_f64(coins + k)), vld1q_f64(coins + k + 2)),
                margin = vcvtq_f32_s32(products) - screen.slope * units + screen.offset;
    vst1q_f32(margins + k, margin);
    bits |= (uint64_t)vaddvq_u32(vcgezq_f32(margin) & (uint32x4_t){1, 2, 4, 8}) << k;
  }
  return count > 0 ? bits & UINT64_MAX >> (64 - count) : 0;
}

const PsKernels ps_kernels_neon = KERNEL_TABLE("neon", dots_single, combine_single);
