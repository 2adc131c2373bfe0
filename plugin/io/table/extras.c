#include "extras.h"

#include "number.h"
#include "pattern.h"
#include "titles.h"

#include <math.h>

enum { MOST_COLUMNS = 100 }; /* no more are searched for weights and times */

typedef struct {
  Layout *layout;
  const Survey *survey;
  const ReadOptions *options;
  int after; /* the first column after both ends */
  int width;
  gint64 line;
} Table;

static gboolean is_time_of_day(const char *field) {
  return pattern_end("^\\d\\d?:\\d\\d", field, strlen(field)) != NULL;
}

/* The number of columns, without a time of day near the end of the row. Where blanks separate the
 * fields, "2011-03-01 10:00" is two fields, which the parser joins again. */
static int width_without_time_of_day(const Survey *survey) {
  const Sample *sample = survey->sample;
  for (int column = 1;
       sample->dialect.separator == ' ' && column < MIN(sample->width, MOST_COLUMNS); column++)
    if (column + 2 >= sample->width &&
        is_time_of_day(sample_field(sample, survey->first_row, column)) &&
        survey_column(survey, column - 1)->dates)
      return column;
  return sample->width;
}

/* Finds up to two free columns of times, and returns their count. With `by_title` a column needs a
 * title for times and must hold numbers or dates. Otherwise its content alone decides. */
static int find_times(const Table *table, gboolean by_title, int found[2]) {
  int count = 0;
  for (int column = 0; count < 2 && column < MIN(table->width, MOST_COLUMNS); column++) {
    if (layout_has_column(table->layout, column)) continue;
    const Profile *own = survey_column(table->survey, column);
    if (by_title
            ? title_is_time(layout_title(table->layout, column)) && (own->numeric || own->dates)
            : own->dates || own->timestamps)
      found[count++] = column;
  }
  return count;
}

static gboolean choose_time(const Table *table, GError **error) {
  Layout *layout = table->layout;
  int found[2], count = find_times(table, TRUE, found), last = table->width - 1;
  if (count == 0) count = find_times(table, FALSE, found);
  if (count == 2 && (layout->header || found[1] != last))
    return fail_at(error, table->line,
                   "two columns hold times; give --columns time=%d or --columns time=%d",
                   found[0] + 1, found[1] + 1);
  if (count > 0) layout->column[ROLE_TIME] = found[count - 1];
  /* Otherwise a time comes last: `u v time`, or KONECT's `u v weight time`. */
  else if (last >= table->after && (layout->header || last <= table->after + 1) &&
           !layout_has_column(layout, last))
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
static gboolean choose_time_form(const Table *table, GError **error) {
  const Sample *sample = table->survey->sample;
  Layout *layout = table->layout;
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  guint day_first = 0, month_first = 0;
  const char *doubtful = NULL;
  for (guint row = table->survey->first_row; row < sample->rows->len; row++) {
    Field field = field_of(sample_field(sample, row, layout->column[ROLE_TIME]));
    double number = 0;
    if (number_parse(field, &sample->dialect, &number)) {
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

/* The column of weights where no title names one, or -1. Without a header it is the first free
 * column after the ends that holds no dates. With a header it must be the only column after the
 * ends that could hold weights. */
static int likely_weights(const Table *table) {
  const Layout *layout = table->layout;
  const Sample *sample = table->survey->sample;
  int width = MAX(table->width, sample->dialect.separator == ' ' && table->width == sample->width
                                    ? sample->widest
                                    : 0),
      found = -1;
  for (int column = table->after; !layout_has_lists(layout) && column < MIN(width, MOST_COLUMNS);
       column++) {
    const Profile *own = survey_column(table->survey, column);
    if (layout_has_column(layout, column) || own->dates ||
        title_is_time(layout_title(layout, column)))
      continue;
    if (!layout->header) return column;
    if (!own->numeric && width > table->after + 1) continue;
    if (found >= 0) return -1;
    found = column;
  }
  return found;
}

/* Whether an untitled column is more likely to hold times, such as frame numbers, than weights.
 * That is so if its values are mostly distinct whole numbers, and over a quarter of the rows repeat
 * a pair of ends. */
static gboolean may_be_times(const Table *table, int column) {
  enum { ENOUGH_ROWS = 100 }; /* fewer weights are often distinct too */
  const Profile *own = survey_column(table->survey, column);
  const int *ends = table->layout->column;
  return !table->layout->header && own->filled >= ENOUGH_ROWS && !own->fractional &&
         2 * own->distinct > own->filled &&
         4 * survey_pairs(table->survey, ends[ROLE_SOURCE], ends[ROLE_TARGET]) < 3 * own->filled;
}

static gboolean choose_weights(const Table *table, GError **error) {
  int *column = table->layout->column, found = likely_weights(table), times[2];
  if (found >= 0 && survey_column(table->survey, found)->timestamps)
    return fail_at(error, table->line,
                   "column %d looks like times, not weights; --columns time=%d makes an edge weigh "
                   "its number of rows, and --columns weight=%d takes them for weights",
                   found + 1, found + 1, found + 1);
  column[ROLE_WEIGHT] = found;
  if (found >= 0 && may_be_times(table, found))
    read_notice(table->options,
                "took column %d for weights; if it holds times, --columns time=%d makes an edge "
                "weigh its number of rows",
                found + 1, found + 1);
  if (found >= 0) return TRUE;
  if (column[ROLE_TIME] < 0 &&
      (table->width > table->after + 1 || find_times(table, FALSE, times) == 0))
    return fail_at(error, table->line,
                   "--weighted finds no column of weights; choose one with --columns weight=N, or "
                   "leave out --weighted");
  read_notice(table->options, "the rows have no weights, so an edge weighs its number of rows");
  return TRUE;
}

/* A statistical test uses times even if no flag asks for them, to warn of edges that come in
 * bundles or bursts (see docs/events.md). Such spare times are taken only where the column is
 * evident. convert keeps the same times, and fails rather than lose them. */
static gboolean choose_spare_time(const Table *table, GError **error) {
  Layout *layout = table->layout;
  int *column = &layout->column[ROLE_TIME], found[2], last = table->width - 1;
  if (*column < 0 && (find_times(table, TRUE, found) > 0 || find_times(table, FALSE, found) > 0))
    *column = found[0];
  else if (*column < 0 && last == table->after && !layout_has_column(layout, last) &&
           survey_column(table->survey, last)->numeric &&
           (layout->format == PREDSUB_FORMAT_MEMBERS || may_be_times(table, last)))
    *column = last;
  layout->spare_times =
      *column >= 0 && choose_time_form(table, table->options->keeps_rows ? error : NULL);
  return layout->spare_times || *column < 0 || !table->options->keeps_rows;
}

/* Whether the rows have at least as many distinct pairs as their vertices can form. Such a list
 * includes the pairs that are no edges. */
static gboolean lists_all_pairs(const Table *table) {
  const int *column = table->layout->column;
  const Profile *a = survey_column(table->survey, column[ROLE_SOURCE]),
                *b = survey_column(table->survey, column[ROLE_TARGET]);
  double shared = profile_shared(a, b), names = a->distinct + b->distinct - shared,
         pairs = shared > 0 ? names * (names - 1) / 2 : (double)a->distinct * b->distinct;
  return survey_pairs(table->survey, column[ROLE_SOURCE], column[ROLE_TARGET]) >= pairs;
}

/* Decides whether to read a column of weights although --weighted was not given. A weight of 0
 * still matters then, as it says that there is no edge. But a rating or an untitled number may be 0
 * on a true edge. So a column that is not titled as weights is read only in a list of all pairs, or
 * in a long list of fractions that are mostly 0.
 *
 * Also tells the user if weights are being ignored. */
static void choose_zero_weights(const Table *table, gboolean chosen) {
  Layout *layout = table->layout;
  const Sample *sample = table->survey->sample;
  int column =
      layout->column[ROLE_WEIGHT] >= 0 ? layout->column[ROLE_WEIGHT] : likely_weights(table);
  const char *title = layout_title(layout, column);
  gboolean titled =
      chosen || pattern_end("^(edge.?)?(weights?|w|wt|value|count|n|strength|freq|frequency)$",
                            title, strlen(title));
  layout->column[ROLE_WEIGHT] = -1;
  if (column < 0 || table->options->keeps_zeros) return;
  const Profile *own = survey_column(table->survey, column);
  gboolean dictionaries =
      strstr(sample_field(sample, table->survey->first_row, column), "'weight'") != NULL;
  if (!dictionaries && (!own->numeric || own->timestamps || may_be_times(table, column))) return;
  gboolean mostly_zero = !sample->complete && 2 * own->zeros > own->filled && !own->ascending;
  if (own->zeros < own->filled || !sample->complete)
    if (titled || (own->zeros > 0 && !own->ascending &&
                   ((mostly_zero && own->fractional) || lists_all_pairs(table))))
      layout->column[ROLE_WEIGHT] = column;
  table->options->reading->weights_ignored =
      dictionaries || own->largest != 1 ||
      own->distinct > 1U + (own->zeros > 0 && layout->column[ROLE_WEIGHT] >= 0);
  /* Untitled numbers that never fall are probably times, unless there are too few to tell. */
  enum { ENOUGH_ROWS = 10 };
  if (table->options->reading->weights_ignored &&
      (titled || !own->ascending || own->filled < ENOUGH_ROWS))
    read_notice(table->options, "ignored the weights in column %d; --weighted keeps them",
                column + 1);
}

gboolean extras_choose(Layout *layout, const Survey *survey, const int chosen[ROLES],
                       const ReadOptions *options, GError **error) {
  int *column = layout->column;
  gboolean has_rows = survey->rows > 0;
  Table table = {layout,
                 survey,
                 options,
                 MAX(column[ROLE_SOURCE], column[ROLE_TARGET]) + 1,
                 has_rows ? width_without_time_of_day(survey) : 0,
                 layout_line(layout, survey->sample)};
  /* Without titles or --columns, the widest row is `layer u v weight`, and a time if one is
   * needed. */
  if (options->layer && has_rows && layout->format != PREDSUB_FORMAT_SIF &&
      (column[ROLE_LAYER] < 0 || table.after > table.width ||
       (!layout->header && !options->columns &&
        table.width > 4 + (read_time_flag(options) != NULL))))
    return fail_at(error, table.line,
                   "--layer expects rows of `layer u v` or `layer u v weight`; for others give "
                   "--columns layer=N,source=N,target=N");
  layout->removals = survey->sample->dynamic && table.width > 2;
  if (layout->removals) column[ROLE_WEIGHT] = 2;
  gboolean members = layout_has_members(layout, options),
           plain = !layout->removals && !layout_has_lists(layout), tested = plain && options->unit,
           logged = plain && options->keeps_rows,
           /* Without a column of events, an event is the rows with one source and one time. */
      timed = read_time_flag(options) ||
              (tested && strcmp(options->unit, "event") == 0 && !members && column[ROLE_EVENT] < 0);
  if (timed && has_rows &&
      ((column[ROLE_TIME] < 0 && !choose_time(&table, error)) || !choose_time_form(&table, error)))
    return FALSE;
  if (options->weighted && has_rows && !members && column[ROLE_WEIGHT] < 0 &&
      !choose_weights(&table, error))
    return FALSE;
  if (!timed && (tested || logged) && has_rows && !choose_spare_time(&table, error)) return FALSE;
  if (!options->weighted && has_rows && !members && !layout->removals)
    choose_zero_weights(&table, chosen[ROLE_WEIGHT] >= 0);
  if (members) column[ROLE_WEIGHT] = -1;
  if (!timed && !layout->spare_times) column[ROLE_TIME] = -1;
  if (!options->layer && !read_all_layers(options) && !(logged && chosen[ROLE_LAYER] >= 0))
    column[ROLE_LAYER] = -1;
  return TRUE;
}
