#include "follow/multiplicity.h"

#include "base/sort.h"

#include <math.h>
#include <stdlib.h>

enum { STRATA = 10, LEAST_ROWS = 25 };

/* Each stratum has twice the terms of the one before. */
static int stratum_of(PsRowTests row) { return (int)fmin(STRATA - 1, log2(fmax(1, row.terms))); }

/* The share of the windows that act as independent tests. With that share f, a row's least p-value
 * times its count is exponential with the rate f, which a low quantile gives. Further out in the
 * tail, windows share less; the margin is for that. */
static double independent_share(double *bounds, int64_t count) {
  const double quantile = 0.2, margin = 1.5, least = 0.01;
  ps_sort(bounds, count);
  double bound = bounds[(int64_t)(quantile * (double)count) - 1];
  return bound > 0 ? fmin(1, fmax(least, -margin * log1p(-quantile) / bound)) : 1;
}

/* A stratum with few rows keeps the share of the one above, whose tails are longer. */
PsStatus ps_count_tests(const PsRowTests *rows, int64_t count, double *tests) {
  double *bounds = ps_alloc(count, sizeof(double)), share = 1;
  if (!bounds) return PS_NO_MEMORY;
  *tests = 0;
  for (int stratum = STRATA - 1; stratum >= 0; stratum--) {
    int64_t members = 0;
    double windows = 0;
    for (const PsRowTests *row = rows; row < rows + count; row++)
      if (row->count > 0 && stratum_of(*row) == stratum) {
        bounds[members++] = row->least * row->count;
        windows += row->count;
      }
    if (members >= LEAST_ROWS) share = independent_share(bounds, members);
    *tests += share * windows;
  }
  free(bounds);
  return PS_OK;
}
