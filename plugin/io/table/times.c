#include "times.h"

#include "number.h"
#include "titles.h"

#include <math.h>

static int columns_searched(const Extras *table) { return MIN(table->width, MOST_EXTRAS); }

/* Whether a column is neither an end nor in a list of them. */
static gboolean is_beside_ends(const Layout *layout, int column) {
  return column != layout->column[ROLE_SOURCE] && column != layout->column[ROLE_TARGET] &&
         !(layout_has_lists(layout) && column > layout->column[ROLE_TARGET] &&
           layout_lists_in(layout, column));
}

static gboolean is_free(const Layout *layout, int column) {
  return is_beside_ends(layout, column) && !layout_has_column(layout, column);
}

/* Whether two columns hold the start and the end of a spell. Without titles they must be
 * neighbours, and their content must show them to be times. */
static gboolean is_spell(const Extras *table, int start, int end) {
  const Layout *layout = table->layout;
  if (start == end || !is_beside_ends(layout, start) || !is_beside_ends(layout, end) ||
      !(layout->header
            ? titles_are_start_and_end(layout_title(layout, start), layout_title(layout, end))
            : end == start + 1))
    return FALSE;
  const Profile *a = survey_column(table->survey, start), *b = survey_column(table->survey, end);
  if (!layout->header && !(profile_has_times(a) && profile_has_times(b) && a->clocks == b->clocks))
    return FALSE;
  /* Numbers under such titles could also be places, as in `from_zone, to_zone`. If no spell has
   * ended, nothing speaks against them. */
  return survey_is_ordered(table->survey, start, end) ||
         (b->filled == 0 && (a->numeric || profile_has_times(a)));
}

/* The column with the end of the spell that starts in this one, or -1. */
static int find_end(const Extras *table, int start) {
  int columns = table->layout->header
                    ? (int)g_strv_length(table->layout->header) + table->layout->shift
                    : table->width;
  for (int end = 0; end < MIN(columns, MOST_EXTRAS); end++)
    if (is_spell(table, start, end)) return end;
  return -1;
}

gboolean times_are_in(const Extras *table, int column) {
  return profile_has_times(survey_column(table->survey, column)) ||
         title_is_about_time(layout_title(table->layout, column)) || column == table->spell[0] ||
         column == table->spell[1];
}

void times_find_spell(Extras *table) {
  table->spell[0] = table->spell[1] = -1;
  for (int start = 0; table->spell[0] < 0 && start < columns_searched(table); start++) {
    const char *title = layout_title(table->layout, start);
    if (is_free(table->layout, start) &&
        (!table->layout->header || titles_are_start_and_end(title, "end")) &&
        (table->spell[1] = find_end(table, start)) >= 0)
      table->spell[0] = start;
  }
}

/* That is so if its values are mostly distinct whole numbers, and over a quarter of the rows repeat
 * a pair of ends. */
gboolean times_may_be_in(const Extras *table, int column) {
  enum { ENOUGH_ROWS = 100 }; /* fewer weights are often distinct too */
  const Profile *own = survey_column(table->survey, column);
  const int *ends = table->layout->column;
  return !table->layout->header && own->filled >= ENOUGH_ROWS && !own->fractional &&
         2 * own->distinct > own->filled &&
         4 * survey_pairs(table->survey, ends[ROLE_SOURCE], ends[ROLE_TARGET]) < 3 * own->filled;
}

/* The first column beside the ends whose title fits a pattern, or -1. */
static int find_titled(const Extras *table, const char *pattern) {
  for (int column = 0; table->layout->header && column < columns_searched(table); column++)
    if (is_beside_ends(table->layout, column) &&
        title_matches(layout_title(table->layout, column), pattern))
      return column;
  return -1;
}

/* The same for a column of whole numbers in a range. Months may also have names. */
static int find_part(const Extras *table, const char *pattern, double least, double most) {
  int column = find_titled(table, pattern);
  const Profile *own = column < 0 ? NULL : survey_column(table->survey, column);
  if (!own || own->filled < table->survey->rows) return -1;
  g_autofree char *named = g_strconcat(
      "2000-", sample_field(table->survey->sample, table->survey->first_row, column), "-1", NULL);
  return (own->numeric ? !own->fractional && own->least >= least && own->largest <= most
                       : is_date(named))
             ? column
             : -1;
}

/* Whether a column holds days without a time of day. */
static gboolean holds_days(const Survey *survey, int column) {
  const Profile *own = survey_column(survey, column);
  if (own->numeric) return own->timestamps && time_form_of(own->least) == TIMES_YYYYMMDD;
  return own->dates && !strchr(sample_field(survey->sample, survey->first_row, column), ':');
}

/* The column of the times of day that go with the days in another: the next, or the only one. */
static int find_clock(const Extras *table, int days) {
  int found = -1, count = 0;
  for (int column = 0; column < columns_searched(table); column++) {
    if (!is_beside_ends(table->layout, column) || !survey_column(table->survey, column)->clocks)
      continue;
    if (column == days + 1) return column;
    found = column;
    count++;
  }
  return count == 1 ? found : find_part(table, "^hour$", 0, 24);
}

/* Finds the further parts of a time: the month and day of a year, and the time of a day. Periods of
 * a plain number need the years as numbers, so those are left alone then. */
static void choose_parts(const Extras *table) {
  Layout *layout = table->layout;
  int column = layout->column[ROLE_TIME], *beside = layout->beside;
  const char *every = table->options->every;
  if (column == find_titled(table, "^(year|yr)$") && !(every && number_like(every)) &&
      time_form_of(survey_column(table->survey, column)->least) == TIMES_YEARS &&
      (beside[TIME_MONTH] = find_part(table, "^(month|mon)$", 1, 12)) >= 0)
    beside[TIME_DAY] = find_part(table, "^day(ofmonth)?$", 1, 31);
  if (beside[TIME_DAY] >= 0 || holds_days(table->survey, column))
    beside[TIME_CLOCK] = find_clock(table, MAX(column, beside[TIME_DAY]));
  if (beside[TIME_CLOCK] >= 0 && survey_column(table->survey, beside[TIME_CLOCK])->numeric)
    beside[TIME_MINUTE] = find_part(table, "^minute$", 0, 59);
}

static gboolean is_joined(const Layout *layout) {
  return layout->beside[TIME_MONTH] >= 0 || layout->beside[TIME_CLOCK] >= 0;
}

/* Finds up to two free columns of times, and returns their count. With `by_title` a column needs a
 * title for times and must hold numbers or times. Otherwise its content alone decides. Times of day
 * count only where there are no others, as they are part of those. */
static int find_times(const Extras *table, gboolean by_title, int found[2]) {
  int count = 0;
  for (gboolean clocks = FALSE; count == 0 && clocks <= !by_title; clocks++)
    for (int column = 0; count < 2 && column < columns_searched(table); column++) {
      if (!is_free(table->layout, column)) continue;
      const Profile *own = survey_column(table->survey, column);
      if (by_title
              ? title_is_time(layout_title(table->layout, column)) && (own->numeric || own->dates)
          : clocks ? own->clocks
                   : own->dates || own->timestamps)
        found[count++] = column;
    }
  return count;
}

/* Whether a flag asks for finer times than years. */
static gboolean needs_dates(const ReadOptions *options) {
  const char *window = options->window, *every = options->every;
  return (window && window[strspn(window, "0123456789.")]) ||
         (every && !number_like(every) && !strstr(every, "year"));
}

/* Looks again at a column that only its title chose. A finer time goes before it: whole dates
 * before times of day, and before years where those are too coarse. */
static void prefer_dates(const Extras *table) {
  int *column = &table->layout->column[ROLE_TIME];
  if (*column < 0) return;
  gboolean clocks = survey_column(table->survey, *column)->clocks;
  for (int k = 0; k < columns_searched(table); k++)
    if (is_free(table->layout, k) &&
        (clocks ? holds_days(table->survey, k) || k == find_titled(table, "^(year|yr)$")
                : *column == find_titled(table, "^year$") &&
                      title_matches(layout_title(table->layout, k), "^(date|time)+(stamp)?$") &&
                      survey_column(table->survey, k)->dates && needs_dates(table->options))) {
      *column = k;
      return;
    }
}

/* A window keeps the spells that reach into it. A period or an event needs one time. */
static gboolean choose_spell(const Extras *table, GError **error) {
  const ReadOptions *options = table->options;
  table->layout->column[ROLE_TIME] = table->spell[0];
  table->layout->beside[TIME_END] = table->spell[1];
  if (options->window && !options->every && !read_by_period(options)) return TRUE;
  return fail_at(error, table->line,
                 "two columns hold times, the start and the end of each edge, and a period needs "
                 "one; with --columns time=%d an edge lies in the period of its start, and with "
                 "--columns time=%d in that of its end",
                 table->spell[0] + 1, table->spell[1] + 1);
}

static gboolean choose_column(const Extras *table, GError **error) {
  Layout *layout = table->layout;
  if (table->spell[0] >= 0) return choose_spell(table, error);
  int found[2], count = find_times(table, TRUE, found), last = table->width - 1;
  if (count == 0) count = find_times(table, FALSE, found);
  if (count == 2 && (layout->header || found[1] != last))
    return fail_at(error, table->line,
                   "two columns hold times; give --columns time=%d or --columns time=%d",
                   found[0] + 1, found[1] + 1);
  if (count > 0) layout->column[ROLE_TIME] = found[count - 1];
  /* Otherwise a time comes last: `u v time`, or KONECT's `u v weight time`. */
  else if (last >= table->after && (layout->header || last <= table->after + 1) &&
           is_free(layout, last))
    layout->column[ROLE_TIME] = last;
  return layout->column[ROLE_TIME] >= 0 ||
         fail_at(error, table->line,
                 "--%s finds no column of times; choose one with --columns time=N%s",
                 read_time_flag(table->options) ? read_time_flag(table->options) : "unit",
                 read_time_flag(table->options)
                     ? ""
                     : ". For a column of events, give --columns event=N; for rows of `event "
                       "vertex`, --format members");
}

static int compare_numbers(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Sets the form of the times from the sample, unless --times has. */
static gboolean choose_time_form(const Extras *table, GError **error) {
  const Sample *sample = table->survey->sample;
  Layout *layout = table->layout;
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  guint day_first = 0, month_first = 0;
  const char *doubtful = NULL;
  gboolean clocks = survey_column(table->survey, layout->column[ROLE_TIME])->clocks;
  for (guint row = table->survey->first_row; row < sample->rows->len; row++) {
    Field field = field_of(sample_field(sample, row, layout->column[ROLE_TIME]));
    double number = 0;
    if (clocks ? !isnan(number = time_of_day_parse(field))
               : number_parse(field, &sample->dialect, &number)) {
      g_array_append_val(numbers, number);
    } else if (isnan(date_parse(field, TIMES_AUTO))) {
      if (!doubtful && is_date(field.text)) doubtful = field.text;
    } else {
      day_first += isnan(date_parse(field, TIMES_MONTH_FIRST)) != 0;
      month_first += isnan(date_parse(field, TIMES_DAY_FIRST)) != 0;
    }
  }
  g_array_sort(numbers, compare_numbers);
  if (2 * numbers->len > table->survey->rows)
    layout->usual_time = g_array_index(numbers, double, numbers->len / 2);
  if (numbers->len > 0) layout->first_time = g_array_index(numbers, double, 0);
  layout->times = table->options->times;
  if (is_joined(layout)) { /* the numbers are years or days, and become dates */
    layout->usual_time = NAN;
    if (numbers->len > 0) layout->times = TIMES_AUTO;
  }
  if (clocks) layout->times = TIMES_OF_DAY;
  if (layout->times != TIMES_AUTO) return TRUE;
  if (!isnan(layout->usual_time))
    layout->times = time_form_of(layout->usual_time);
  else if (day_first + month_first > 0)
    layout->times = day_first >= month_first ? TIMES_DAY_FIRST : TIMES_MONTH_FIRST;
  else if (doubtful)
    return fail_at(error, table->line,
                   "in dates such as %s the day or the month could come first; give --times "
                   "day-first or --times month-first",
                   quoted(doubtful, -1).text);
  return TRUE;
}

/* Records for the summary which further columns are read. */
static void record_parts(const Extras *table) {
  static const char *const words[TIME_PARTS] = {" and month in", " and day in",
                                                " and time of day in", " and minute in", " until"};
  g_autoptr(GString) text = g_string_new(NULL);
  for (TimePart part = 0; part < TIME_PARTS; part++) {
    if (table->layout->beside[part] < 0) continue;
    g_autofree char *column = layout_column_shown(table->layout, table->layout->beside[part]);
    g_string_append_printf(text, "%s column %s", words[part], column);
  }
  reading_set(&table->options->reading->time_manner, text->str);
}

/* Completes the times, once their first column is known. */
static gboolean settle(const Extras *table, GError **error) {
  if (table->layout->beside[TIME_END] < 0) choose_parts(table);
  record_parts(table);
  return choose_time_form(table, error);
}

gboolean times_choose(const Extras *table, gboolean chosen, GError **error) {
  if (!chosen) prefer_dates(table);
  const Layout *layout = table->layout;
  if ((layout->column[ROLE_TIME] < 0 && !choose_column(table, error)) || !settle(table, error))
    return FALSE;
  int clock = find_clock(table, layout->column[ROLE_TIME]);
  const Profile *own = survey_column(table->survey, layout->column[ROLE_TIME]);
  if (clock >= 0 && is_free(layout, clock) && !is_joined(layout) &&
      ((own->numeric && !own->timestamps) || layout->beside[TIME_END] >= 0))
    read_notice(table->options,
                "ignored the times of day in column %d, as they are only joined to a single column "
                "of dates",
                clock + 1);
  return TRUE;
}

gboolean times_choose_spare(const Extras *table, gboolean chosen, GError **error) {
  Layout *layout = table->layout;
  const ReadOptions *options = table->options;
  int *column = &layout->column[ROLE_TIME], found[2], last = table->width - 1;
  if (!chosen) prefer_dates(table);
  if (*column < 0 && (*column = table->spell[0]) >= 0 && options->keeps_rows)
    read_notice(options, "kept each edge's start, in column %d, for its time; its end is left out",
                *column + 1);
  if (*column < 0 && (find_times(table, TRUE, found) > 0 || find_times(table, FALSE, found) > 0))
    *column = found[0];
  else if (*column < 0 && last == table->after && is_free(layout, last) &&
           survey_column(table->survey, last)->numeric &&
           (layout->format == PREDSUB_FORMAT_MEMBERS || times_may_be_in(table, last)))
    *column = last;
  layout->spare_times = *column >= 0 && settle(table, options->keeps_rows ? error : NULL);
  return layout->spare_times || *column < 0 || !options->keeps_rows;
}
