/* A column of times, as seconds and as the periods of --every. */
#pragma once

#include "layout.h"

/* If the times are numbers of unknown form (see TimeForm), the assumed length of their unit in
 * seconds. Otherwise 0. */
double clock_assumed_unit(const Layout *layout);

/* The time in a field. Its value is NaN if it is neither a number nor a date. */
Time clock_read(const Layout *layout, const Dialect *dialect, Field field);

/* A time in seconds since 1970, or NaN. Numbers of unknown form count from the start of a
 * Monday. */
double clock_seconds(const Layout *layout, Time time);

/* The periods of --every. Period k starts at origin + k * length. The unit is that of the column's
 * own numbers, seconds or months, as `kind` says. */
typedef struct {
  enum { COUNTS_NUMBERS, COUNTS_SECONDS, COUNTS_MONTHS } kind;
  double length, origin;
  gboolean of_day; /* the numbers are seconds since midnight */
} Every;

/* Reads --every, for the layout's times. */
gboolean every_parse(Every *every, const Layout *layout, const ReadOptions *options,
                     GError **error);

/* The period of a time, or NaN. */
double every_period(const Every *every, const Layout *layout, Time time);

/* When a period starts: 2004-10-18, 2004-10, or a number. */
Short every_title(const Every *every, double period);
