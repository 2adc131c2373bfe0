/* Judging a statistic of one period against its values in the periods nearby.
 *
 * The statistic must be nearly normal. Its level may drift, and differ between the phases of a
 * rhythm. The test is Grubbs's (1950), with a local level and a local standard deviation. */
#pragma once

#include "series/calendar.h"

#include <math.h>

enum { PS_SPREAD_PERIODS = 80 }; /* the most that a period is judged against */

/* The standard error of a sum of two independent terms. hypot() would need a newer C library than
 * the wheel promises. */
static inline double ps_joint_error(double a, double b) { return sqrt(a * a + b * b); }

/* A statistic for each period, or NaN. */
typedef struct {
  const PsCalendar *calendar;
  double *values;
  /* If positive, the values are logarithms of squares that have this skewness. A value must then
   * stand out from a gamma law too, whose tail is longer when the values vary little. */
  double skewness;
  double most_freedom; /* if positive, the tail is no lighter than that of this t law */
  double discount;     /* taken off the value that is judged, and off none of the others */
} PsStatistic;

/* Subtracts from each value the level of its phase and of its neighbours. The level of the
 * neighbours is the higher of the medians on either side. So a lasting rise is no outlier.
 * Only the `usable` periods give the levels. A value with too few of those becomes NaN. */
PsStatus ps_subtract_levels(PsStatistic statistic, const bool *usable);

/* The p-value of one period, against the `usable` ones nearby. It is 1 if they are too few. Their
 * standard deviation counts as at least `least_deviation`. */
double ps_outlier_p(PsStatistic statistic, const bool *usable, int period, double least_deviation);

/* The upper tail of Student's t, to a few per cent (Wallace 1959). */
double ps_student_tail(double t, double freedom);

/* Sorts the values, of which there must be some, and interpolates. */
double ps_quantile(double *values, int count, double share);
