/* The kernel `lane_products`. It is written once, and compiled for each instruction set. */
#pragma once

#include "kernels/kernels.h"

static inline void ps_lane_products(const double *restrict values, const double *other,
                                    double factor, int64_t count, double *restrict squares,
                                    double *restrict along) {
  typedef double Four
      __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double)), may_alias));
  for (int first = 0; first < PS_COIN_LANES; first += 8) {
    Four own[2] = {0}, inner[2] = {0};
    for (int64_t k = 0; k < count; k++)
      for (int64_t half = 0; half < 2; half++) {
        Four value = *(const Four *)(values + k * PS_COIN_LANES + first + 4 * half);
        own[half] += value * value;
        inner[half] += value * other[k];
      }
    for (int64_t half = 0; half < 2; half++) {
      *(Four *)(squares + first + 4 * half) += own[half];
      *(Four *)(along + first + 4 * half) += factor * inner[half];
    }
  }
}
