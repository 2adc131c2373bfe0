#include "compare/replicates.h"

#include "base/sort.h"

#include <math.h>
#include <stdlib.h>

/* Statistics that differ by less than this share are equal but for rounding. */
static const double TIE = 1e-9;

PsStatus ps_ranks_init(PsRanks *ranks, const double *values, int count, int stride) {
  *ranks = (PsRanks){ps_alloc(count, sizeof(double)), count};
  if (!ranks->values) return PS_NO_MEMORY;
  for (int64_t k = 0; k < count; k++) {
    ranks->values[k] = values[k * stride];
    if (!isfinite(ranks->values[k])) return PS_NUMERIC;
  }
  ps_sort(ranks->values, count);
  return PS_OK;
}

int ps_ranks_at_least(const PsRanks *ranks, double value) {
  return ranks->count - (int)ps_count_below(ranks->values, ranks->count, value - TIE * fabs(value));
}

PsMeanDeviation ps_mean_deviation(const double *values, int count, int stride) {
  double mean = 0, squares = 0;
  for (int64_t k = 0; k < count; k++) mean += values[k * stride] / count;
  for (int64_t k = 0; k < count; k++)
    squares += (values[k * stride] - mean) * (values[k * stride] - mean);
  return (PsMeanDeviation){mean, sqrt(squares / (double)ps_max(count - 1, 1))};
}
