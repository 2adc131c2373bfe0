/* The kernel `add_entries`. It is written once, and compiled for each instruction set. */
#pragma once

#include "kernels/kernels.h"

static inline void ps_add_entries(PsEntries entries, const double *restrict x, double *restrict y,
                                  int64_t width) {
  enum { AHEAD = 16 }; /* entries; enough to cover the wait for main memory */
  typedef double Four __attribute__((vector_size(PS_DOUBLE_PANEL * sizeof(double)),
                                     aligned(sizeof(double)), may_alias));
  for (int64_t k = 0; k < entries.count; k++) {
    int64_t later = ps_min(k + AHEAD, entries.count - 1);
    const double *next_from = x + entries.columns[2 * later] * width,
                 *next_to = y + entries.rows[2 * later] * width;
    __builtin_prefetch(next_from);
    __builtin_prefetch(next_from + width - 1);
    __builtin_prefetch(next_to);
    __builtin_prefetch(next_to + width - 1);
    const double *from = x + entries.columns[2 * k] * width,
                 weight = entries.weights ? entries.weights[k] : 1;
    double *to = y + entries.rows[2 * k] * width;
    for (int64_t c = 0; c < width; c += PS_DOUBLE_PANEL)
      *(Four *)(to + c) += weight * *(const Four *)(from + c);
  }
}
