#include "text-numbers.h"

#include "title-words.h"

static gboolean as_date(const char *text, double *days) {
  enum { DATE_LENGTH = 10, SECONDS_A_DAY = 86400 };
  if (strlen(text) < DATE_LENGTH || text[4] != '-' || text[7] != '-') return FALSE;
  g_autofree char *whole = g_strconcat(text, text[DATE_LENGTH] ? "" : "T00:00:00", NULL);
  g_autoptr(GTimeZone) zone = g_time_zone_new_utc();
  g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(whole, zone);
  if (time) *days = (double)g_date_time_to_unix(time) / SECONDS_A_DAY;
  return time != NULL;
}

gboolean text_as_number(const char *text, gboolean plain, double *value) {
  char *end = NULL;
  *value = is_word_for_gap(text) ? NAN : g_ascii_strcasecmp(text, "true") == 0;
  if (*value != 0 || g_ascii_strcasecmp(text, "false") == 0 || as_date(text, value)) return TRUE;
  *value = g_ascii_strtod(text, &end);
  return plain && !*end;
}

const char *first_non_number(PredsubArray *column, gboolean plain) {
  double value = 0;
  for (gint64 row = 0; row < predsub_array_get_rows(column); row++)
    if (!text_as_number(predsub_array_get_text(column, row), plain, &value))
      return predsub_array_get_text(column, row);
  return NULL;
}
