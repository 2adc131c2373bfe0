/* Uniform and exponential variates in bulk, written without branches or conversions so that each
 * set of kernels can vectorise its copy. All copies give the same bits. */
#pragma once

#include "kernels/kernels.h"

#include <string.h>

/* With x = f 2^e and f near 1, ln x = e ln 2 + 2 atanh((f - 1) / (f + 1)). Ten terms of that series
 * reach the precision of a double. */
static inline double logarithm(double x) {
  const uint64_t root_half = 0x3fe6a09e667f3bcdU, bias = UINT64_C(1023) << 52;
  uint64_t bits = 0;
  memcpy(&bits, &x, sizeof bits);
  uint64_t power = (bits - root_half + bias) >> 52;
  double f = ps_from_bits(bits - (power << 52) + bias), s = (f - 1) / (f + 1), sum = 0,
         e = ps_from_bits(power | 0x4330000000000000U) - (0x1p52 + 1023);
#pragma GCC unroll 10
  for (int odd = 19; odd > 0; odd -= 2) sum = sum * (s * s) + 2.0 / odd;
  return e * M_LN2 + s * sum;
}

static inline void ps_draw_variates(PsRandom *random, double *restrict units,
                                    double *restrict exponentials) {
  uint64_t state = random->state;
#pragma omp simd
  for (uint64_t k = 0; k < PS_VARIATES; k++) {
    units[k] = ps_unit(ps_mix(state + (2 * k + 1) * PS_GOLDEN));
    exponentials[k] = -logarithm(ps_unit(ps_mix(state + (2 * k + 2) * PS_GOLDEN)));
  }
  random->state += 2 * PS_GOLDEN * PS_VARIATES;
}
