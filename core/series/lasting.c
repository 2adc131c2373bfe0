#include "series/lasting.h"

#include "linalg/dense.h"
#include "series/outliers.h"

#include <stdlib.h>

enum { SHUFFLES = 999, LASTING_AT = 10 }; /* so the level of the check is 0.01 */

/* The quantile of the squared distances that is taken as the variogram. It is below the median,
 * because pairs of periods on opposite sides of a change inflate the upper quantiles. */
static const double TYPICAL = 0.35;

/* The most that the autoregression's coefficients may add up to. The filter divides by 1 minus that
 * sum. */
static const double MOST_MEMORY = 0.9;

/* The autoregression gets no further lag once that would have a coefficient below this. */
static const double LEAST_COEFFICIENT = 0.05;

static double likeness_of_neighbours(PsGram part, const int32_t *order) {
  double sum = 0;
  for (int t = 1; t < part.order; t++) sum += *ps_gram_at(part, order[t - 1], order[t]);
  return sum;
}

/* For the periods [first, end), adds the sum of the inner products of neighbours to sums[0]. Adds
 * the same for each random shuffle to the later elements of `sums`. */
static PsStatus add_part(const PsPath *path, int first, int end, PsRandom *random, double *sums) {
  PsPart part;
  int32_t *order = ps_alloc(end - first, sizeof(int32_t));
  PsStatus status = ps_part_init(&part, path, first, end - first, 1, PS_CENTRE_NOISE);
  if (!order) status = PS_NO_MEMORY;
  for (int32_t t = 0; status == PS_OK && t < end - first; t++) order[t] = t;
  for (int k = 0; status == PS_OK && k <= SHUFFLES; k++) {
    sums[k] += likeness_of_neighbours(part.matrix, order);
    ps_phases_shuffle(&part.phases, random, order);
  }
  free(order);
  ps_part_clear(&part);
  return status;
}

PsStatus ps_edges_last(const PsContext *context, const PsPath *path, const PsCuts *cuts,
                       uint64_t seed, bool *last) {
  const double rounding = 1e-9;
  double sums[SHUFFLES + 1] = {0};
  PsRandom random = {ps_derive(seed, PS_STREAM_LASTING)};
  int longest = 0;
  for (int k = 0; k <= cuts->count; k++) {
    int first = ps_stretch_start(path, cuts, k),
        length = ps_stretch_start(path, cuts, k + 1) - first,
        pieces = (int)ps_ceil_div(length, ps_longest_part(path));
    longest = (int)ps_max(longest, length);
    for (int piece = 0; length >= PS_SHORTEST_PART && piece < pieces; piece++) {
      PS_TRY(add_part(path, first + length * piece / pieces, first + length * (piece + 1) / pieces,
                      &random, sums));
      PS_TRY(ps_progress(context, NULL, -1));
    }
  }
  int above = 0, below = 0;
  for (int k = 1; k <= SHUFFLES; k++) {
    above += sums[k] > sums[0] + rounding;
    below += sums[k] < sums[0] - rounding;
  }
  /* Short stretches have too few distinct orders for the p-value to reach the level. So the check
   * also succeeds if no shuffle exceeds the observed order, and some fall below it; or if the cuts
   * leave nothing to shuffle. */
  bool unsure =
      (above == 0 && below > 0) || longest < ps_max(PS_SHORTEST_PART, path->calendar.cycle + 2);
  *last = 1 + SHUFFLES - below <= LASTING_AT || (cuts->count > 0 && unsure);
  return PS_OK;
}

double ps_relative_distance(const PsPath *path, int s, int t) {
  const PsCalendar *calendar = &path->calendar;
  double noise = path->edges[s].noise + path->edges[t].noise,
         cycles = (double)(calendar->place[calendar->count - 1] + 1 - calendar->place[0]) /
                  calendar->cycle;
  /* Subtracting the mean of each phase has brought periods of different phases closer. */
  if (calendar->cycle > 1 && ps_phase(calendar, s) != ps_phase(calendar, t))
    noise *= 1 - 1 / fmax(2, cycles);
  return noise > 0 ? ps_path_square_distance(path, s, t) / noise : 0;
}

bool ps_edges_plainly_last(const PsPath *path) {
  enum { LAG = 3 };
  const double standard_errors = 4.5, rounding = 1e-9;
  double lead = 0, pairs = path->calendar.count - LAG;
  for (int t = 0; t < pairs; t++) {
    double rise = ps_relative_distance(path, t, t + LAG) - ps_relative_distance(path, t, t + 1);
    lead += (rise > rounding) - (rise < -rounding);
  }
  return pairs > 0 && lead > standard_errors * sqrt(pairs);
}

/* Whether the residuals can be shuffled. */
static PsStatus check_steps(const PsPath *path, int dim, double memory, bool *usable) {
  /* The most that the interquartile range of the squared steps may be, over their median.
   * Stationary block models have 0.1 to 0.2. Contacts among students over a term have more than 2.
   */
  const double most_unevenness = 0.5;
  /* Where few edges come and go, the basis is fitted to those that happened to last. Their
   * lifetimes then pass for changes. This is the fewest for each dimension, at no memory. */
  const double fewest_changed = 6;
  int count = path->calendar.count - 1;
  double *values = ps_alloc(count, sizeof(double));
  if (!values) return PS_NO_MEMORY;
  for (int t = 0; t < count; t++) values[t] = ps_path_square_distance(path, t, t + 1);
  *usable = ps_quantile(values, count, 0.75) - ps_quantile(values, count, 0.25) <=
            most_unevenness * ps_quantile(values, count, 0.5);
  for (int t = 0; t < count; t++) values[t] = path->edges[t + 1].changed;
  *usable &= memory <= MOST_MEMORY &&
             (1 - memory) * ps_quantile(values, count, 0.5) >= fewest_changed * dim;
  free(values);
  return PS_OK;
}

static PsStatus find_variogram(const PsPath *path, int lags, double *variogram) {
  int count = path->calendar.count;
  double *squares = ps_alloc(count, sizeof(double));
  if (!squares) return PS_NO_MEMORY;
  variogram[0] = 0;
  for (int lag = 1; lag <= lags; lag++) {
    for (int t = lag; t < count; t++) squares[t - lag] = ps_relative_distance(path, t - lag, t);
    variogram[lag] = ps_quantile(squares, count - lag, TYPICAL);
  }
  free(squares);
  return PS_OK;
}

/* The Yule-Walker equations in terms of a variogram g are g(h) = c + sum_k a_k g(|h - k|). Solves
 * them for lags 1 to `lags` by least squares. `order` is at most `lags` - 1. */
static PsStatus fit_autoregression(const double *variogram, int lags, int order, double *a) {
  double columns[PS_MOST_LAGS][PS_MOST_LAGS], normal[PS_MOST_LAGS * PS_MOST_LAGS],
      values[PS_MOST_LAGS], right[PS_MOST_LAGS];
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

PsStatus ps_lasting_filter(const PsPath *path, int dim, PsTaps *filter, double *memory) {
  enum { PERIODS_A_LAG = 5 };
  int lags = (int)ps_max(2, ps_min(PS_MOST_LAGS, path->calendar.count / PERIODS_A_LAG));
  double variogram[PS_MOST_LAGS + 1], a[PS_MOST_LAGS] = {0};
  PS_TRY(find_variogram(path, lags, variogram));
  *filter = (PsTaps){0};
  for (int order = 1; order <= 2 * lags / 3; order++) {
    PS_TRY(fit_autoregression(variogram, lags, order, a));
    if (order > 1 && a[order - 1] < LEAST_COEFFICIENT) break;
    memcpy(filter->taps + 1, a, (size_t)(filter->order = order) * sizeof(double));
  }
  *memory = 0;
  for (int lag = 1; lag <= filter->order; lag++) *memory += filter->taps[lag];
  filter->taps[0] = 1 / (1 - *memory);
  for (int lag = 1; lag <= filter->order; lag++) filter->taps[lag] *= -filter->taps[0];
  bool usable = false;
  PS_TRY(check_steps(path, dim, *memory, &usable));
  if (!usable) *filter = PS_NO_FILTER;
  return PS_OK;
}
