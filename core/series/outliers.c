#include "series/outliers.h"

#include "base/sort.h"
#include "compare/replicates.h"

#include <stdlib.h>

enum {
  LEVEL_PERIODS = 10,
  LEVEL_CYCLES = 8,
  SPREAD_CYCLES = 24,
  FEWEST = 4,        /* values that give a level or a spread */
  FEWEST_CYCLES = 8, /* that give a spread of their own */
};

double ps_student_tail(double t, double freedom) {
  double z = (8 * freedom + 1) / (8 * freedom + 3) * sqrt(freedom * log1p(t * t / freedom));
  return erfc(copysign(z, t) / M_SQRT2) / 2;
}

double ps_quantile(double *values, int count, double share) {
  ps_sort(values, count);
  double place = share * (count - 1);
  int below = (int)place, above = (int)ps_min(below + 1, count - 1);
  return values[below] + (place - below) * (values[above] - values[below]);
}

/* Copies the values of those periods that are usable, and returns their number. */
static int collect(const double *values, const bool *usable, const int *periods, int count,
                   double *out) {
  int kept = 0;
  for (int k = 0; k < count; k++)
    if (usable[periods[k]]) out[kept++] = values[periods[k]];
  return kept;
}

static double level_of_phase(PsStatistic statistic, const bool *known, int period) {
  int periods[LEVEL_CYCLES];
  double values[LEVEL_CYCLES];
  int count = collect(statistic.values, known, periods,
                      ps_same_phase(statistic.calendar, period, LEVEL_CYCLES, periods), values);
  return count >= FEWEST ? ps_quantile(values, count, 0.5) : NAN;
}

static double level_of_neighbours(PsStatistic statistic, const bool *known, int period) {
  int near[LEVEL_PERIODS];
  double values[LEVEL_PERIODS];
  int count = ps_nearest_periods(known, statistic.calendar->count, period, 1, LEVEL_PERIODS, near);
  if (count < FEWEST) return NAN;
  for (int k = 0; k < count; k++) values[k] = near[k];
  ps_sort(values, count);
  for (int k = 0; k < count; k++) values[k] = statistic.values[(int)values[k]];
  return fmax(ps_quantile(values, count / 2, 0.5),
              ps_quantile(values + count / 2, count - count / 2, 0.5));
}

PsStatus ps_subtract_levels(PsStatistic statistic, const bool *usable) {
  int count = statistic.calendar->count;
  bool *known = ps_alloc(count, sizeof(bool));
  double *levels = ps_alloc(count, sizeof(double));
  PsStatus status = known && levels ? PS_OK : PS_NO_MEMORY;
  int cycle = statistic.calendar->cycle;
  bool by_phase = cycle > 1 && statistic.calendar->place[count - 1] - statistic.calendar->place[0] >
                                   (FEWEST + 2) * cycle;
  for (int pass = by_phase ? 0 : 1; status == PS_OK && pass < 2; pass++) {
    for (int t = 0; t < count; t++) known[t] = usable[t] && !isnan(statistic.values[t]);
    for (int t = 0; t < count; t++)
      levels[t] = pass == 0 ? level_of_phase(statistic, known, t)
                            : level_of_neighbours(statistic, known, t);
    for (int t = 0; t < count; t++) statistic.values[t] -= levels[t];
  }
  free(known);
  free(levels);
  return status;
}

/* The p-value of `value` against others, which it alters. */
static double against(double value, double *others, int count, double least_deviation,
                      PsStatistic statistic) {
  const double least_skewness = 0.01;
  /* Low values say nothing of the upper tail. None counts as further out than the highest. */
  double median = ps_quantile(others, count, 0.5), lowest = 2 * median - others[count - 1];
  for (int k = 0; k < count; k++) others[k] = fmax(others[k], lowest);
  PsMeanDeviation usual = ps_mean_deviation(others, count, 1);
  double allowance = sqrt(1 + 1.0 / count),
         t = (value - usual.mean) / (allowance * fmax(usual.deviation, least_deviation));
  if (statistic.skewness > least_skewness && t > 0) {
    for (int k = 0; k < count; k++) others[k] = exp(others[k]);
    usual = ps_mean_deviation(others, count, 1);
    /* The cube root of a gamma variable is nearly normal (Wilson and Hilferty 1931). */
    double root = 2 / statistic.skewness,
           z = (exp(value) - usual.mean) / (allowance * usual.deviation);
    t = fmin(t, 3 * root * (cbrt(1 + z / root) - 1) + 1 / (3 * root));
  }
  return ps_student_tail(t, statistic.most_freedom > 0 ? fmin(statistic.most_freedom, count - 1)
                                                       : count - 1);
}

double ps_outlier_p(PsStatistic statistic, const bool *usable, int period, double least_deviation) {
  int periods[PS_SPREAD_PERIODS];
  double others[PS_SPREAD_PERIODS], value = statistic.values[period] - statistic.discount;
  int count = collect(
      statistic.values, usable, periods,
      ps_nearest_periods(usable, statistic.calendar->count, period, 0, PS_SPREAD_PERIODS, periods),
      others);
  if (count < FEWEST || isnan(value)) return 1;
  double p = against(value, others, count, least_deviation, statistic);
  /* Some phases vary more than others, as nights do. */
  count = collect(statistic.values, usable, periods,
                  ps_same_phase(statistic.calendar, period, SPREAD_CYCLES, periods), others);
  if (count < FEWEST_CYCLES) return p;
  PsMeanDeviation phase = ps_mean_deviation(others, count, 1);
  return fmax(p, ps_student_tail((value - phase.mean) / fmax(phase.deviation, least_deviation),
                                 PS_SPREAD_PERIODS));
}
