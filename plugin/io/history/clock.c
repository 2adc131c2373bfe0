#include "clock.h"

#include "number.h"
#include "units/history.h"

#include <math.h>

enum { MONTHS = 12 };

static const double FIRST_MONDAY = 4.0 * PS_DAY; /* 5 January 1970 */

double clock_assumed_unit(const Layout *layout) {
  const double too_many_seconds = 1e11; /* over 3,000 years */
  return layout->times != TIMES_AUTO || isnan(layout->usual_time) ? 0
         : fabs(layout->usual_time) < too_many_seconds            ? 1
                                                                  : 1e-3;
}

Time clock_read(const Layout *layout, const Dialect *dialect, Field field) {
  double number = 0;
  if (layout->times == TIMES_OF_DAY) return (Time){time_of_day_parse(field), FALSE};
  return number_parse(field, dialect, &number) ? (Time){number, FALSE}
                                               : (Time){date_parse(field, layout->times), TRUE};
}

double clock_seconds(const Layout *layout, Time time) {
  double number = time.value, unit = clock_assumed_unit(layout);
  if (time.dated) return time.value;
  if (!isfinite(number)) return NAN;
  return unit > 0 ? FIRST_MONDAY + number * unit
                  : time_from_number(number, isnan(layout->usual_time) ? time_form_of(number)
                                                                       : layout->times);
}

/* Parses a length such as "day", "2 weeks" or "0.5". */
static gboolean parse_words(Every *every, const char *text) {
  static const struct {
    const char *word;
    Every every;
  } units[] = {{"second", {COUNTS_SECONDS, 1}},
               {"minute", {COUNTS_SECONDS, 60}},
               {"hour", {COUNTS_SECONDS, PS_HOUR}},
               {"day", {COUNTS_SECONDS, PS_DAY}},
               {"week", {COUNTS_SECONDS, PS_WEEK, 4.0 * PS_DAY}}, /* from FIRST_MONDAY */
               {"month", {COUNTS_MONTHS, 1}},
               {"quarter", {COUNTS_MONTHS, 3}},
               {"year", {COUNTS_MONTHS, MONTHS}},
               {"", {COUNTS_NUMBERS, 1}}};
  char *rest = NULL;
  double count = g_ascii_strtod(text, &rest);
  if (rest == text) count = *text ? 1 : 0;
  g_autofree char *word = g_strstrip(g_ascii_strdown(rest, -1));
  if (strlen(word) > 1 && g_str_has_suffix(word, "s")) word[strlen(word) - 1] = '\0';
  for (gsize k = 0; k < G_N_ELEMENTS(units); k++) {
    if (strcmp(word, units[k].word) != 0) continue;
    *every = units[k].every;
    every->length *= count;
    return count > 0 && isfinite(every->length) && (!*word || count == floor(count));
  }
  return FALSE;
}

/* The months from January of the year 0 to a moment, or NaN. */
static double month_of(double seconds) {
  const double beyond_calendar = 1e12; /* past the year 9999; keeps the cast below in range */
  g_autoptr(GDateTime) date = fabs(seconds) < beyond_calendar
                                  ? g_date_time_new_from_unix_utc((gint64)floor(seconds))
                                  : NULL;
  return date ? (double)MONTHS * g_date_time_get_year(date) + g_date_time_get_month(date) - 1 : NAN;
}

/* Periods given as a plain number, or as a multiple such as two weeks, start where --window does.
 * Without that, plain numbers start at 1 if the least sampled time is 1, and otherwise at 0. Any
 * other period keeps the origin of its unit. */
static void set_origin(Every *every, gboolean multiple, const Layout *layout,
                       const ReadOptions *options) {
  const char *dots = options->window ? strstr(options->window, "..") : NULL;
  Field start = dots ? (Field){options->window, (gsize)(dots - options->window)} : field_of("");
  double number = NAN;
  gboolean numeric = number_parse(start, &(Dialect){.decimal = '.'}, &number);
  double moment =
      numeric ? time_from_number(number, time_form_of(number)) : date_parse(start, options->times);
  if (every->of_day)
    every->origin = numeric ? number : fmax(time_of_day_parse(start), 0);
  else if (every->kind == COUNTS_NUMBERS)
    every->origin = numeric ? number : layout->first_time == 1;
  else if (multiple && isfinite(moment) && isfinite(month_of(moment)))
    every->origin = every->kind == COUNTS_MONTHS ? month_of(moment) : moment;
}

/* Turns a length into seconds, for times of day. */
static gboolean cut_by_clock(Every *every, const ReadOptions *options, GError **error) {
  if (every->kind == COUNTS_MONTHS || every->length >= PS_DAY)
    return fail(error, PREDSUB_ERROR_DATA,
                "the times are times of day without a date, so --every takes less than a day, such "
                "as hour or '10 minutes'");
  if (every->kind == COUNTS_NUMBERS)
    read_notice(options,
                "the times are times of day, and --every %s counts seconds; it also takes a unit, "
                "as in '10 minutes'",
                options->every);
  *every = (Every){COUNTS_NUMBERS, every->length, .of_day = TRUE};
  return TRUE;
}

gboolean every_parse(Every *every, const Layout *layout, const ReadOptions *options,
                     GError **error) {
  double unit = clock_assumed_unit(layout);
  if (!parse_words(every, options->every))
    return fail(error, PREDSUB_ERROR_USAGE,
                "--every takes hour, day, week, month or year, a multiple such as '2 weeks', or a "
                "number in the times' own unit; not %s",
                quoted(options->every, -1).text);
  /* A sheet's dates are serial numbers underneath, which count days. */
  if (every->kind == COUNTS_NUMBERS && isnan(layout->usual_time) && options->reading->sheet)
    *every = (Every){COUNTS_SECONDS, every->length * PS_DAY};
  if (every->kind == COUNTS_NUMBERS &&
      (isnan(layout->usual_time) || layout->times == TIMES_YYYYMMDD))
    return fail(error, PREDSUB_ERROR_USAGE,
                "the times are dates, so --every needs a unit, as in --every '%s days'",
                options->every);
  if (layout->times == TIMES_OF_DAY && !cut_by_clock(every, options, error)) return FALSE;
  if (every->kind == COUNTS_MONTHS && unit > 0)
    return fail(
        error, PREDSUB_ERROR_DATA,
        "the times are numbers such as %s, which show no calendar; say what they count with "
        "--times, or give --every as a number",
        rounded(layout->usual_time, 15).text);
  if (every->kind == COUNTS_SECONDS && unit > 0) {
    *every = (Every){COUNTS_NUMBERS, round(every->length / unit)};
    read_notice(options,
                "the times show no unit, and were taken for %s; --times names another, and --every "
                "also takes a number",
                unit == 1 ? "seconds" : "milliseconds");
  }
  set_origin(every, g_ascii_strtod(options->every, NULL) > 1, layout, options);
  return TRUE;
}

double every_period(const Every *every, const Layout *layout, Time time) {
  const double rounding = 1e-9; /* so that 0.3 starts a period of 0.1 */
  double value = time.value;
  if (every->kind != COUNTS_NUMBERS)
    value = clock_seconds(layout, time);
  else if (time.dated || !isfinite(value))
    return NAN;
  if (every->kind == COUNTS_MONTHS) value = month_of(value);
  return floor((value - every->origin) / every->length + rounding);
}

Short every_title(const Every *every, double period) {
  double start = every->origin + period * every->length;
  if (every->of_day) return time_of_day_shown(start);
  if (every->kind != COUNTS_MONTHS)
    return every->kind == COUNTS_SECONDS ? time_shown(start) : rounded(start, 15);
  Short title;
  g_snprintf(title.text, sizeof title.text, "%04d-%02d", (int)start / MONTHS,
             (int)start % MONTHS + 1);
  if (fmod(every->length, MONTHS) == 0 && fmod(every->origin, MONTHS) == 0)
    *strchr(title.text, '-') = '\0';
  return title;
}
