/* How long the periods are, which tells whether a rhythm is daily, weekly or yearly. */
#include "changes.h"

#include <math.h>
#include <string.h>

static const double DAY = 86400, YEAR = 365.25 * 86400;

/* The seconds in a period that --every gives with a unit, or NaN. */
static double length_of_every(const Track *track) {
  const struct {
    const char *word;
    double seconds;
  } units[] = {{"second", 1},     {"minute", 60},       {"hour", 3600},       {"day", DAY},
               {"week", 7 * DAY}, {"month", YEAR / 12}, {"quarter", YEAR / 4}};
  g_autofree char *every = NULL;
  g_object_get(track->collection.operation, "every", &every, NULL);
  g_autofree char *text = g_ascii_strdown(every ? every : "", -1);
  for (gsize k = 0; k < G_N_ELEMENTS(units); k++)
    if (strstr(text, units[k].word)) return fmax(1, g_ascii_strtod(text, NULL)) * units[k].seconds;
  return NAN;
}

/* The seconds since 1970 of a title that is a month, a date or a moment in ISO 8601, or NaN. */
static double moment_of(const char *title) {
  static const char *const endings[] = {"", "T00:00:00", "-01T00:00:00"};
  g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
  for (gsize k = 0; k < G_N_ELEMENTS(endings); k++) {
    g_autofree char *text = g_strconcat(title, endings[k], NULL);
    g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(text, utc);
    if (date) return (double)g_date_time_to_unix(date);
  }
  return NAN;
}

double track_period_seconds(const Track *track) {
  double length = length_of_every(track);
  if (!isnan(length)) return length;
  return (moment_of(track_title(track, track->count - 1)) - moment_of(track_title(track, 0))) /
         (track->chosen[track->count - 1] - track->chosen[0]);
}
