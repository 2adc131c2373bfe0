/* Uniform and exponential variates in bulk, written without branches or conversions so that each
 * set of kernels can vectorise its copy. All copies give the same bits. */
#pragma once

#include "kernels/kernels.h"

#include <string.h>

/* Logarithms are taken this many at a time. Each is a long chain of operations, and several vectors
 * of them keep the processor busy. */
enum { CHAINS = 32 };

/* Replaces each x with -ln x. With x = f 2^e and f near 1, ln x = e ln 2 + 2 atanh(s), for
 * s = (f - 1) / (f + 1). Ten terms of the series of atanh reach the precision of a double. */
static inline void negate_logarithms(double x[CHAINS]) {
  const uint64_t root_half = 0x3fe6a09e667f3bcdU, bias = UINT64_C(1023) << 52; /* as bits */
  double s[CHAINS], sum[CHAINS] = {0};
#pragma omp simd
  for (int k = 0; k < CHAINS; k++) {
    uint64_t bits = 0;
    memcpy(&bits, x + k, sizeof bits);
    uint64_t power = (bits - root_half + bias) >> 52;
    double f = ps_from_bits(bits - (power << 52) + bias);
    s[k] = (f - 1) / (f + 1);
    /* Putting an integer n in the low bits of the double 2^52 gives 2^52 + n. That yields e as a
     * double without a conversion instruction. */
    x[k] = ps_from_bits(power | 0x4330000000000000U) - (0x1p52 + 1023);
  }
#pragma GCC unroll 10
  for (int odd = 19; odd > 0; odd -= 2)
    for (int k = 0; k < CHAINS; k++) sum[k] = sum[k] * (s[k] * s[k]) + 2.0 / odd;
  for (int k = 0; k < CHAINS; k++) x[k] = -(x[k] * M_LN2 + s[k] * sum[k]);
}

static inline void ps_draw_variates(PsRandom *random, double *restrict units,
                                    double *restrict exponentials) {
  /* The variates are stored in the reverse of the generator's order. Any other order would change
   * the graph that a seed gives. */
  uint64_t state = random->state += 2 * PS_GOLDEN * PS_VARIATES;
#pragma omp simd
  for (uint64_t k = 0; k < PS_VARIATES; k++) {
    units[k] = ps_unit(ps_mix(state - (2 * k + 1) * PS_GOLDEN));
    exponentials[k] = ps_unit(ps_mix(state - 2 * k * PS_GOLDEN));
  }
  for (int first = 0; first < PS_VARIATES; first += CHAINS) negate_logarithms(exponentials + first);
}
