/* Dates as people write them, and numbers that stand for dates. A moment is its seconds since 1970
 * in UTC, and a date without a zone is in UTC. */
#pragma once

#include "record.h"

/* How a column gives its times. Those up to TIMES_MONTH_FIRST are the choices of --times. */
typedef enum {
  TIMES_AUTO,
  TIMES_SECONDS,
  TIMES_MILLISECONDS,
  TIMES_YYYYMMDD,
  TIMES_YEARS,
  TIMES_SERIAL, /* a spreadsheet's days since 30 December 1899 */
  TIMES_DAY_FIRST,
  TIMES_MONTH_FIRST,
  TIMES_MICROSECONDS,
  TIMES_NANOSECONDS,
  TIMES_OF_DAY, /* such as 09:05, without a date; as numbers, the seconds since midnight */
} TimeForm;

/* A time as a row gives it. */
typedef struct {
  double value;
  gboolean dated; /* it is a moment; otherwise a number, in the column's own unit */
} Time;

/* The moment of a date such as 2024-01-15T09:05Z, 2024/01/15, 15.01.2024 9:05, "Jan 15, 2024" or
 * 2024-01; else NaN. Where the year comes last after two numbers, `form` must say which of them is
 * the day, unless the text allows only one reading. */
double date_parse(Field text, TimeForm form);

/* Whether a text is a date, with the day or the month first, and is no number. */
gboolean is_date(const char *text);

/* The seconds since midnight of a text such as 9:05, 09:05:30 or 9:05 PM; else NaN. */
double time_of_day_parse(Field text);

/* The form in which a number is a likely date: a year from 1000 on, YYYYMMDD, or a time from 1973
 * to 2096 in some unit. Otherwise TIMES_AUTO. */
TimeForm time_form_of(double number);

/* The moment that a number stands for; NaN if it can be none. */
double time_from_number(double number, TimeForm form);

/* A moment in ISO 8601, without the time of day if that is midnight. */
Short time_shown(double moment);

/* Seconds since midnight, as in 09:05:30. */
Short time_of_day_shown(double seconds);
