/* The kernel `relabel`, for instruction sets that cannot gather. */
#pragma once

#include "kernels/kernels.h"

static int64_t relabel(const int32_t *targets, int64_t count, const int32_t *later,
                       const int32_t *place, int32_t *out) {
  int64_t kept = 0;
  for (int64_t k = 0; k < count; k++) {
    if (k % PS_LINE == 0) __builtin_prefetch(later + k);
    int32_t label = place[targets[k]];
    out[kept] = label;
    kept += label >= 0;
  }
  return kept;
}
