/* Four doubles in registers, which is one row of a panel: a vector of AVX2, or two of NEON. */
#pragma once

#include "kernels/single.h"

#if defined(__AVX2__)
typedef __m256d Quad;

INLINED Quad quad_zero(void) { return _mm256_setzero_pd(); }
INLINED Quad quad_load(const double *from) { return _mm256_loadu_pd(from); }
INLINED void quad_store(double *to, Quad quad) { _mm256_storeu_pd(to, quad); }
INLINED Quad quad_add(Quad a, Quad b) { return _mm256_add_pd(a, b); }

INLINED Quad quad_add_multiple(double factor, Quad quad, Quad sum) {
  return _mm256_fmadd_pd(_mm256_set1_pd(factor), quad, sum);
}
#else
typedef struct {
  float64x2_t low, high;
} Quad;

INLINED Quad quad_zero(void) { return (Quad){vdupq_n_f64(0), vdupq_n_f64(0)}; }
INLINED Quad quad_load(const double *from) { return (Quad){vld1q_f64(from), vld1q_f64(from + 2)}; }

INLINED void quad_store(double *to, Quad quad) {
  vst1q_f64(to, quad.low);
  vst1q_f64(to + 2, quad.high);
}

INLINED Quad quad_add(Quad a, Quad b) { return (Quad){a.low + b.low, a.high + b.high}; }

INLINED Quad quad_add_multiple(double factor, Quad quad, Quad sum) {
  return (Quad){vfmaq_n_f64(sum.low, quad.low, factor), vfmaq_n_f64(sum.high, quad.high, factor)};
}
#endif
