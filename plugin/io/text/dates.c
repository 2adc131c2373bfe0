#include "dates.h"

#include "number.h"

#include <math.h>

enum { DAY = 86400, HOUR = 3600, MINUTE = 60 };

/* The midnight that starts a day, or NaN if the calendar has no such day. */
static double midnight(int year, int month, int day) {
  enum { JULIAN_1970 = 719163 }; /* GLib's number for 1 January 1970 */
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31 ||
      !g_date_valid_dmy((GDateDay)day, (GDateMonth)month, (GDateYear)year))
    return NAN;
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_dmy(&date, (GDateDay)day, (GDateMonth)month, (GDateYear)year);
  return ((double)g_date_get_julian(&date) - JULIAN_1970) * DAY;
}

/* What has been read of a date. */
typedef struct {
  const char *at;
  int numbers[3], digits[3], count;
  char separator;   /* after the first number */
  int month;        /* if it was named */
  gboolean clocked; /* the time of day has been read */
  double clock;     /* seconds since midnight */
  int zone;         /* seconds ahead of UTC */
} Parts;

/* Reads up to `most` digits, and returns their count. */
static int take_digits(Parts *parts, int most, int *value) {
  int count = 0;
  for (*value = 0; count < most && g_ascii_isdigit(*parts->at); count++)
    *value = 10 * *value + (*parts->at++ - '0');
  return count;
}

/* Reads a time of day: 9:05, 09:05:30.25, or after a T also 0905 and 090530. */
static gboolean take_clock(Parts *parts) {
  int hour = 0, minute = 0, second = 0;
  take_digits(parts, 2, &hour);
  parts->at += *parts->at == ':';
  take_digits(parts, 2, &minute);
  parts->at += *parts->at == ':';
  gboolean has_seconds = take_digits(parts, 2, &second) > 0;
  parts->clock = hour * HOUR + minute * MINUTE + second;
  if (has_seconds && (*parts->at == '.' || *parts->at == ',')) {
    parts->at++;
    for (int place = 1; g_ascii_isdigit(*parts->at); place++)
      parts->clock += (*parts->at++ - '0') * pow(10, -place);
  }
  parts->clocked = TRUE;
  return hour <= 24 && minute < 60 && second <= 60;
}

/* Reads an offset from UTC: +01, +0100 or +01:00. */
static gboolean take_zone(Parts *parts) {
  int sign = *parts->at++ == '-' ? -1 : 1, hours = 0, minutes = 0;
  if (take_digits(parts, 2, &hours) == 0) return FALSE;
  parts->at += *parts->at == ':';
  take_digits(parts, 2, &minutes);
  parts->zone = sign * (hours * HOUR + minutes * MINUTE);
  return hours <= 14 && minutes < 60;
}

/* The place of a word, or of its first three letters or more, in a list; -1 if it has none. */
static int find_name(Field word, const char *const *names, int count) {
  for (int k = 0; word.length >= 3 && k < count; k++)
    if (g_ascii_strncasecmp(word.text, names[k], word.length) == 0) return k;
  return -1;
}

/* Reads a month, a weekday, AM or PM, the T of ISO 8601, or a word that adds nothing. */
static gboolean take_word(Parts *parts) {
  static const char *const months[] = {"january",   "february", "march",    "april",
                                       "may",       "june",     "july",     "august",
                                       "september", "october",  "november", "december"},
                           *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                                "friday", "saturday", "sunday"},
                           *const fillers[] = {"z",  "utc", "gmt", "st", "nd",
                                               "rd", "th",  "at",  "of"};
  Field word = {parts->at, 0};
  while (g_ascii_isalpha(word.text[word.length])) word.length++;
  parts->at += word.length;
  if (field_is_word(word, "t"))
    return !parts->clocked && g_ascii_isdigit(*parts->at) && take_clock(parts);
  if (field_is_word(word, "am") || field_is_word(word, "pm")) {
    parts->clock = fmod(parts->clock, 12 * HOUR) + (field_is_word(word, "pm") ? 12 * HOUR : 0);
    return parts->clocked;
  }
  for (gsize k = 0; k < G_N_ELEMENTS(fillers); k++)
    if (field_is_word(word, fillers[k])) return parts->count > 0;
  int month = find_name(word, months, G_N_ELEMENTS(months));
  if (month < 0 || parts->month) return find_name(word, weekdays, G_N_ELEMENTS(weekdays)) >= 0;
  parts->month = month + 1;
  return TRUE;
}

/* Reads the next word, number, time of day, zone or separator. FALSE if no date could have it
 * there. */
static gboolean take_part(Parts *parts) {
  char letter = *parts->at;
  if (g_ascii_isalpha(letter)) return take_word(parts);
  if (parts->clocked && (letter == '+' || letter == '-')) return take_zone(parts);
  if (!g_ascii_isdigit(letter)) {
    parts->at++;
    return (parts->count > 0 || parts->month || letter == ',' || letter == ' ') &&
           strchr(" ,-/.", letter);
  }
  if (parts->at[strspn(parts->at, "0123456789")] == ':')
    return !parts->clocked && take_clock(parts);
  if (parts->count == 3) return FALSE;
  parts->digits[parts->count] = take_digits(parts, 8, &parts->numbers[parts->count]);
  if (parts->count++ == 0) parts->separator = *parts->at;
  return !g_ascii_isdigit(*parts->at);
}

/* The k-th number as a year, or -1. Two digits stand for 1969 to 2068, as in POSIX. */
static int year_of(const Parts *parts, int k) {
  int year = parts->numbers[k];
  return parts->digits[k] == 4   ? year
         : parts->digits[k] != 2 ? -1
                                 : year + (year < 69 ? 2000 : 1900);
}

static double day_with_year_last(const Parts *parts, TimeForm form) {
  const int *n = parts->numbers;
  int year = year_of(parts, 2);
  double day_first = midnight(year, n[1], n[0]), month_first = midnight(year, n[0], n[1]);
  if (form == TIMES_DAY_FIRST || form == TIMES_MONTH_FIRST)
    return form == TIMES_DAY_FIRST ? day_first : month_first;
  if (parts->separator == '.') return day_first; /* where points are used, the day comes first */
  return isnan(day_first) ? month_first : isnan(month_first) || n[0] == n[1] ? day_first : NAN;
}

/* The midnight that starts the day that was read. NaN if the parts are no date, or are
 * ambiguous. */
static double day_of(const Parts *parts, TimeForm form) {
  const int *n = parts->numbers;
  gboolean year_first = parts->digits[0] == 4;
  if (parts->month)
    return parts->count == 1 && year_first ? midnight(n[0], parts->month, 1)
           : parts->count == 2 ? midnight(year_of(parts, !year_first), parts->month, n[year_first])
                               : NAN;
  if (parts->count == 1 && parts->digits[0] == 8) return time_from_number(n[0], TIMES_YYYYMMDD);
  if (year_first && parts->count < 3 && (parts->clocked || parts->separator == '.')) return NAN;
  if (year_first) return midnight(n[0], parts->count > 1 ? n[1] : 1, parts->count > 2 ? n[2] : 1);
  if (parts->count == 2 && parts->digits[1] == 4 && parts->separator != '.')
    return midnight(n[1], n[0], 1);
  /* 24-01-15 could have its year at either end. */
  if (parts->count < 3 || (parts->separator == '-' && parts->digits[2] != 4 &&
                           form != TIMES_DAY_FIRST && form != TIMES_MONTH_FIRST))
    return NAN;
  return day_with_year_last(parts, form);
}

static gboolean take_parts(Parts *parts, Field text) {
  char copy[64];
  if (text.length >= sizeof copy) return FALSE;
  memcpy(copy, text.text, text.length);
  copy[text.length] = '\0';
  gboolean fits = TRUE;
  for (*parts = (Parts){copy}; fits && *parts->at;) fits = take_part(parts);
  parts->at = NULL;
  return fits;
}

double date_parse(Field text, TimeForm form) {
  Parts parts;
  return take_parts(&parts, text) ? day_of(&parts, form) + parts.clock - parts.zone : NAN;
}

double time_of_day_parse(Field text) {
  Parts parts;
  return take_parts(&parts, text) && parts.clocked && parts.count == 0 && !parts.month
             ? parts.clock - parts.zone
             : NAN;
}

gboolean is_date(const char *text) {
  return !(isnan(date_parse(field_of(text), TIMES_DAY_FIRST)) &&
           isnan(date_parse(field_of(text), TIMES_MONTH_FIRST))) &&
         !number_like(text);
}

TimeForm time_form_of(double number) {
  static const TimeForm units[] = {TIMES_SECONDS, TIMES_MILLISECONDS, TIMES_MICROSECONDS,
                                   TIMES_NANOSECONDS};
  const double first_second = 1e8, last_second = 4e9, last_year = 2200;
  if (number >= 1000 && number <= last_year && number == floor(number)) return TIMES_YEARS;
  if (number >= 1e7 && number <= last_year * 1e4 &&
      !isnan(time_from_number(number, TIMES_YYYYMMDD)))
    return TIMES_YYYYMMDD;
  for (gsize k = 0; k < G_N_ELEMENTS(units); k++) {
    if (number >= first_second && number <= last_second) return units[k];
    number /= 1000;
  }
  return TIMES_AUTO;
}

double time_from_number(double number, TimeForm form) {
  const double serial_1970 = 25569; /* a spreadsheet's number for 1 January 1970 */
  int whole = number >= 0 && number < 1e8 && number == floor(number) ? (int)number : 0;
  switch (form) {
  case TIMES_MILLISECONDS:
    return number / 1e3;
  case TIMES_MICROSECONDS:
    return number / 1e6;
  case TIMES_NANOSECONDS:
    return number / 1e9;
  case TIMES_YYYYMMDD:
    return midnight(whole / 10000, whole / 100 % 100, whole % 100);
  case TIMES_YEARS:
    return midnight(whole, 1, 1);
  case TIMES_SERIAL: /* to the millisecond, which undoes the rounding of a fraction of a day */
    return round((number - serial_1970) * DAY * 1e3) / 1e3;
  default:
    return number;
  }
}

Short time_shown(double moment) {
  const double beyond_calendar = 1e12; /* past the year 9999; keeps the cast below in range */
  g_autoptr(GDateTime) date =
      fabs(moment) < beyond_calendar ? g_date_time_new_from_unix_utc((gint64)floor(moment)) : NULL;
  if (!date) return rounded(moment, 15);
  Short out;
  int length = g_snprintf(out.text, sizeof out.text, "%04d-%02d-%02d", g_date_time_get_year(date),
                          g_date_time_get_month(date), g_date_time_get_day_of_month(date));
  if (fmod(floor(moment), DAY) != 0)
    g_snprintf(out.text + length, sizeof out.text - (gsize)length, "T%02d:%02d:%02dZ",
               g_date_time_get_hour(date), g_date_time_get_minute(date),
               g_date_time_get_second(date));
  return out;
}

Short time_of_day_shown(double seconds) {
  if (!(seconds >= 0 && seconds <= 2 * DAY)) return rounded(seconds, 15);
  Short out;
  int whole = (int)seconds,
      length = g_snprintf(out.text, sizeof out.text, "%02d:%02d:%02d", whole / HOUR,
                          whole % HOUR / MINUTE, whole % MINUTE);
  if (seconds > whole)
    g_snprintf(out.text + length, sizeof out.text - (gsize)length, ".%03d",
               (int)fmin(round(1e3 * (seconds - whole)), 999));
  return out;
}
