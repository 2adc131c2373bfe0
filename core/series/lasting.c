#include "series/lasting.h"

#include "base/sort.h"
#include "linalg/dense.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LAGS = 10, SHUFFLES = 999, LASTING_AT = 10 }; /* so the level of the check is 0.01 */

/* The quantile of the squared distances that is taken as the variogram. It is below the median,
 * because pairs of periods on opposite sides of a change inflate the upper quantiles. */
static const double TYPICAL = 0.35;

/* Unevenness is the interquartile range over the median of the squared distances between
 * consecutive periods. Above this limit, the series is not treated as one stationary process.
 * Stationary block models have 0.1 to 0.2. Contacts among students over a term have more than 2. */
static const double MOST_UNEVENNESS = 0.5;

/* Too little filtering causes false alarms, while too much only costs power. So the filter is made
 * stronger than the fit, by this many standard errors. */
static const double MARGIN = 2;

/* The cap on the sum of the autoregression's coefficients. The filter divides by 1 minus that
 * sum. */
static const double MOST_MEMORY = 0.995;

static double likeness_of_neighbours(PsGram part, const int32_t *order) {
  double sum = 0;
  for (int t = 1; t < part.order; t++) sum += *ps_gram_at(part, order[t - 1], order[t]);
  return sum;
}

/* For the periods [first, end), adds the sum of the inner products of neighbours to sums[0]. Adds
 * the same for each random permutation to the later elements of `sums`. */
static PsStatus add_part(PsGram gram, int first, int end, PsRandom *random, double *sums) {
  PsGram part;
  int32_t *order = ps_alloc(end - first, sizeof(int32_t));
  PsStatus status = ps_centre_part(gram, first, end, true, &part);
  if (!order) status = PS_NO_MEMORY;
  for (int32_t t = 0; status == PS_OK && t < part.order; t++) order[t] = t;
  for (int k = 0; status == PS_OK && k <= SHUFFLES; k++) {
    sums[k] += likeness_of_neighbours(part, order);
    ps_shuffle(random, order, part.order);
  }
  free(order);
  ps_gram_clear(&part);
  return status;
}

PsStatus ps_edges_last(PsGram gram, const PsCuts *cuts, uint64_t seed, bool *last) {
  enum { SHORTEST_PART = 4 };
  const double rounding = 1e-9;
  double sums[SHUFFLES + 1] = {0};
  PsRandom random = {ps_derive(seed, PS_STREAM_LASTING)};
  for (int k = 0; k <= cuts->count; k++) {
    int first = k > 0 ? cuts->cuts[k - 1].period : 0,
        end = k < cuts->count ? cuts->cuts[k].period : gram.order;
    if (end - first >= SHORTEST_PART) PS_TRY(add_part(gram, first, end, &random, sums));
  }
  int above = 0, below = 0;
  for (int k = 1; k <= SHUFFLES; k++) {
    above += sums[k] > sums[0] + rounding;
    below += sums[k] < sums[0] - rounding;
  }
  /* Short stretches have too few distinct orders for the p-value to reach the level. So the check
   * also succeeds if no permutation exceeds the observed order, and some fall below it. */
  *last = 1 + SHUFFLES - below <= LASTING_AT || (above == 0 && below > 0);
  return PS_OK;
}

int ps_lasting_horizon(int periods) {
  enum { PERIODS_A_LAG = 5 };
  return (int)ps_max(2, ps_min(MOST_LAGS, periods / PERIODS_A_LAG));
}

static double quantile(const double *sorted, int count, double share) {
  double place = share * (count - 1);
  int below = (int)place, above = (int)ps_min(below + 1, count - 1);
  return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
}

/* Sets the variogram from lag 0 to `lags`, and how uneven the steps are. */
static PsStatus find_variogram(PsGram gram, int lags, double *variogram, double *unevenness) {
  double *squares = ps_alloc(gram.order, sizeof(double));
  if (!squares) return PS_NO_MEMORY;
  variogram[0] = 0;
  for (int lag = lags; lag >= 1; lag--) {
    for (int t = lag; t < gram.order; t++)
      squares[t - lag] = ps_gram_square_distance(gram, t - lag, t);
    ps_sort(squares, gram.order - lag);
    variogram[lag] = quantile(squares, gram.order - lag, TYPICAL);
  }
  int steps = gram.order - 1;
  *unevenness = (quantile(squares, steps, 0.75) - quantile(squares, steps, 0.25)) /
                quantile(squares, steps, 0.5);
  free(squares);
  return PS_OK;
}

/* The Yule-Walker equations in terms of a variogram g are g(h) = c + sum_k a_k g(|h - k|). Solves
 * them for lags 1 to `lags` by least squares. `order` is at most `lags` - 1. */
static PsStatus fit_autoregression(const double *variogram, int lags, int order, double *a) {
  double columns[MOST_LAGS][MOST_LAGS], normal[MOST_LAGS * MOST_LAGS], values[MOST_LAGS],
      right[MOST_LAGS];
  for (int k = 0; k < order; k++) {
    double mean = 0;
    for (int h = 0; h < lags; h++) mean += (columns[k][h] = variogram[abs(h - k)]) / lags;
    for (int h = 0; h < lags; h++) columns[k][h] -= mean;
    right[k] = ps_dot(columns[k], variogram + 1, lags);
  }
  for (int k = 0; k < order * order; k++)
    normal[k] = ps_dot(columns[k / order], columns[k % order], lags);
  PS_TRY(ps_dense_eigen(order, normal, values));
  const double least_eigenvalue = 1e-10;
  memset(a, 0, (size_t)order * sizeof(double));
  for (int64_t e = 0; e < order; e++)
    for (int k = 0; values[e] > least_eigenvalue * values[order - 1] && k < order; k++)
      a[k] += normal[e * order + k] * ps_dot(normal + e * order, right, order) / values[e];
  return PS_OK;
}

/* Sets the taps for a period that has `past` periods before it. They combine two filters in
 * sequence: the autoregression `a`, and one of order 1 whose coefficient is `margin`. */
static void set_taps(const double *a, int order, double margin, int past, double *taps) {
  int length = (int)ps_min(order + 1, past);
  double memory = 0;
  for (int lag = 1; lag <= length; lag++)
    memory += taps[lag] = (lag <= order ? a[lag - 1] : 0) + margin * (lag == 1 ? 1 : -a[lag - 2]);
  double shrink = memory > MOST_MEMORY ? MOST_MEMORY / memory : 1;
  taps[0] = 1 / (1 - shrink * memory);
  for (int lag = 1; lag <= length; lag++) taps[lag] *= -shrink * taps[0];
}

PsStatus ps_lasting_filter(PsGram gram, PsFilter *filter, bool *outlasts) {
  int lags = ps_lasting_horizon(gram.order), order = 2 * lags / 3;
  double variogram[MOST_LAGS + 1], a[MOST_LAGS] = {0}, unevenness = 0;
  *filter = (PsFilter){order + 2, NULL};
  PS_TRY(find_variogram(gram, lags, variogram, &unevenness));
  if (!(unevenness <= MOST_UNEVENNESS)) return PS_OK;
  double margin = MARGIN * unevenness / sqrt(gram.order);
  *outlasts = variogram[lags] > (1 + margin) * variogram[lags / 2];
  if (!(filter->taps = ps_alloc_zero((int64_t)gram.order * filter->length, sizeof(double))))
    return PS_NO_MEMORY;
  for (int t = 0; t < gram.order; t++) {
    if (t >= 1 && t <= order) PS_TRY(fit_autoregression(variogram, lags, t, a));
    set_taps(a, (int)ps_min(t, order), margin, t, filter->taps + (int64_t)t * filter->length);
  }
  return PS_OK;
}

PsStatus ps_gram_filter(PsGram gram, PsFilter filter, PsGram *filtered) {
  int64_t order = gram.order;
  *filtered = (PsGram){gram.order, ps_alloc_zero(order * order, sizeof(double))};
  if (!filtered->values) return PS_NO_MEMORY;
  for (int64_t s = 0; s < order; s++) {
    double *row = ps_gram_at(*filtered, s, 0);
    for (int64_t lag = 0; lag < ps_min(filter.length, s + 1); lag++)
      for (int64_t t = 0; t < order; t++)
        row[t] += filter.taps[s * filter.length + lag] * *ps_gram_at(gram, s - lag, t);
    for (int64_t t = order - 1; t >= 0; t--) { /* backwards, so that it can be done in place */
      row[t] *= filter.taps[t * filter.length];
      for (int64_t lag = 1; lag < ps_min(filter.length, t + 1); lag++)
        row[t] += filter.taps[t * filter.length + lag] * row[t - lag];
    }
  }
  return PS_OK;
}
