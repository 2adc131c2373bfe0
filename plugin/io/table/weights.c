#include "weights.h"

#include "number.h"
#include "pairs.h"
#include "pattern.h"
#include "times.h"
#include "titles.h"

/* Whether a column's whole numbers are fixed by one end, as a vertex's age or class is. */
static gboolean follows_end(const Extras *table, int column, Role end) {
  enum { ROWS_A_VERTEX = 3 }; /* with fewer, a vertex has one value by chance */
  int place = table->layout->column[end];
  const Profile *own = survey_column(table->survey, column),
                *vertices = survey_column(table->survey, place);
  return !own->fractional && own->distinct > 1 &&
         ROWS_A_VERTEX * vertices->distinct <= table->survey->rows &&
         survey_pairs(table->survey, place, column) == vertices->distinct;
}

/* Whether a column describes an end, and not the edge. Weights may depend on one end too, so it
 * must be another id of that end, or have a neighbour that follows the other. */
static gboolean describes_an_end(const Extras *table, int column) {
  for (Role end = ROLE_SOURCE; end <= ROLE_TARGET; end++) {
    Role other = end == ROLE_SOURCE ? ROLE_TARGET : ROLE_SOURCE;
    int twin = end == ROLE_SOURCE ? column + 1 : column - 1;
    if (follows_end(table, column, end) &&
        ((twin >= 0 && !layout_has_column(table->layout, twin) &&
          follows_end(table, twin, other)) ||
         (survey_column(table->survey, column)->distinct >= ENOUGH_ROWS &&
          10 * survey_column(table->survey, column)->distinct >=
              9 * survey_column(table->survey, table->layout->column[end])->distinct)))
      return TRUE;
  }
  return FALSE;
}

/* Whether a column under a title holds numbers that could be weights: no times, ids or constants.
 */
static gboolean holds_values(const Extras *table, int column) {
  const Layout *layout = table->layout;
  const char *title = layout_title(layout, column);
  if (!*title || layout_has_lists(layout) || layout_has_column(layout, column) ||
      !survey_column(table->survey, column)->numeric || times_are_in(table, column))
    return FALSE;
  return title_is_amount(title) ||
         !(survey_column(table->survey, column)->distinct == 1 || title_is_index(title) ||
           title_kind(title) == WORD_NAMING || title_matches(title, "(id|code)$") ||
           describes_an_end(table, column));
}

/* The first few such columns, for a message; empty if there are none. Sets `example` to the
 * likeliest weights among them. */
static char *list_values(const Extras *table, int *example) {
  enum { MOST_LISTED = 8 };
  GString *list = g_string_new(NULL);
  gboolean amount = FALSE;
  for (int column = 0, count = 0; column < MIN(table->width, MOST_EXTRAS); column++) {
    if (!holds_values(table, column)) continue;
    g_autofree char *shown = layout_column_shown(table->layout, column);
    if (count++ < MOST_LISTED) g_string_append_printf(list, "%s%s", count > 1 ? ", " : "", shown);
    if (count == MOST_LISTED + 1) g_string_append(list, " and more");
    gboolean own = title_is_amount(layout_title(table->layout, column));
    if (count == 1 || (own && !amount)) *example = column;
    amount = amount || own;
  }
  return g_string_free(list, FALSE);
}

/* The one column that is titled as an amount, or -1. */
static int find_amount(const Extras *table) {
  int found = -1;
  for (int column = 0; table->layout->header && column < MIN(table->width, MOST_EXTRAS); column++) {
    if (!title_is_amount(layout_title(table->layout, column)) || !holds_values(table, column))
      continue;
    if (found >= 0) return -1;
    found = column;
  }
  return found;
}

/* Whether the rows are moments of contact, so that an edge's weight is their number. Rising numbers
 * before the ends are times. */
static gboolean has_times(const Extras *table) {
  const Profile *first = survey_column(table->survey, 0);
  for (int column = 0; column < MIN(table->width, MOST_EXTRAS); column++)
    if (!layout_has_column(table->layout, column) && times_are_in(table, column)) return TRUE;
  return table->layout->column[ROLE_TIME] >= 0 ||
         (!layout_has_column(table->layout, 0) && first->ascending && first->distinct > 1 &&
          !sample_numbers_rows(table->survey->sample, table->survey->first_row, FALSE));
}

/* The column of weights where no plain title names one, or -1. Without a header it is the first
 * free column after the ends that holds no times, or fractions before the ends. With a header it is
 * the one that is titled as an amount, or the only column after the ends that could hold weights.
 */
static int likely_weights(const Extras *table) {
  const Layout *layout = table->layout;
  const Sample *sample = table->survey->sample;
  int width = MAX(table->width, sample->dialect.separator == ' ' && table->width == sample->width
                                    ? sample->widest
                                    : 0),
      found = find_amount(table);
  if (found >= 0 || layout_has_lists(layout)) return found;
  for (int column = table->after; column < MIN(width, MOST_EXTRAS); column++) {
    const Profile *own = survey_column(table->survey, column);
    /* Lone numbers that only look like times get their own refusal. */
    if (layout_has_column(layout, column) ||
        (times_are_in(table, column) &&
         (!own->timestamps || title_is_time(layout_title(layout, column)))))
      continue;
    /* Beside times, words describe the ends. NetworkX's dictionaries and a faulty number do not. */
    const char *top = sample_field(sample, table->survey->first_row, column);
    gboolean words = !own->numeric && !number_like(top) && *top && *top != '{';
    if (!layout->header)
      return (words && has_times(table)) || (own->numeric && describes_an_end(table, column))
                 ? -1
                 : column;
    if (!own->numeric && width > table->after + 1) continue;
    if (found >= 0) return -1;
    found = column;
  }
  const Profile *first = survey_column(table->survey, 0);
  return found < 0 && !layout->header && !layout_has_column(layout, 0) && first->fractional &&
                 !first->ascending
             ? 0
             : found;
}

/* Whether a column has a twin for the other end, as "home_score" has in "away_score". */
static gboolean has_twin(const Extras *table, int column) {
  const char *title = layout_title(table->layout, column);
  for (int other = 0; other < MIN(table->width, MOST_EXTRAS); other++)
    if (titles_are_paired(title, layout_title(table->layout, other)) ||
        titles_are_paired(layout_title(table->layout, other), title))
      return TRUE;
  return FALSE;
}

/* Whether the rows are single events, whose numbers only describe them. No title names an amount,
 * and the times are fine or all numbers come in twos. A table by years or months rather has one
 * value for each. */
static gboolean is_log(const Extras *table) {
  enum { ROWS_A_TIME = 4 };
  const Survey *survey = table->survey;
  gboolean fine = FALSE, twins = TRUE;
  for (int column = 0; column < MIN(table->width, MOST_EXTRAS); column++) {
    const Profile *own = survey_column(survey, column);
    if (title_is_amount(layout_title(table->layout, column)) && holds_values(table, column))
      return FALSE;
    twins = twins && (!holds_values(table, column) || has_twin(table, column));
    if (!times_are_in(table, column) || (own->numeric && time_form_of(own->least) == TIMES_YEARS))
      continue;
    fine = fine || ROWS_A_TIME * own->distinct > survey->rows ||
           strchr(sample_field(survey->sample, survey->first_row, column), ':') ||
           (own->timestamps && time_form_of(own->least) != TIMES_YYYYMMDD);
  }
  return fine || (twins && has_times(table));
}

/* Whether the rows have at least as many distinct pairs as their vertices can form. Such a list
 * includes the pairs that are no edges. */
static gboolean lists_all_pairs(const Extras *table) {
  const int *column = table->layout->column;
  const Profile *a = survey_column(table->survey, column[ROLE_SOURCE]),
                *b = survey_column(table->survey, column[ROLE_TARGET]);
  double shared = profile_shared(a, b), names = a->distinct + b->distinct - shared,
         pairs = shared > 0 ? names * (names - 1) / 2 : (double)a->distinct * b->distinct;
  return survey_pairs(table->survey, column[ROLE_SOURCE], column[ROLE_TARGET]) >= pairs;
}

/* Tells of columns of numbers that were not read, of which none is plainly the weights. */
static void note_values(const Extras *table) {
  int example = -1;
  g_autofree char *values = list_values(table, &example);
  if (*values)
    read_notice(
        table->options,
        "ignored the numbers in column %s; to take one for the weights, give %s--columns "
        "weight=%d, for example%s",
        values, table->options->weighted ? "" : "--weighted ", example + 1,
        survey_column(table->survey, example)->zeros > 0 && !has_times(table) &&
                lists_all_pairs(table)
            ? ". Every pair is listed, and so became an edge, even where those numbers are 0"
            : "");
}

static gboolean may_be_years(const Extras *table, int column) {
  enum { FIRST_YEAR = 1800, LAST_YEAR = 2100 };
  const Profile *own = survey_column(table->survey, column);
  return !table->layout->header && own->numeric && !own->fractional && own->least >= FIRST_YEAR &&
         own->largest <= LAST_YEAR;
}

gboolean weights_choose(const Extras *table, GError **error) {
  int *column = table->layout->column, found = likely_weights(table);
  if (found >= 0 && survey_column(table->survey, found)->timestamps)
    return fail_at(error, table->line,
                   "column %d looks like times, not weights; --columns time=%d makes an edge weigh "
                   "its number of rows, and --columns weight=%d takes them for weights",
                   found + 1, found + 1, found + 1);
  column[ROLE_WEIGHT] = found;
  if (found >= 0 && (times_may_be_in(table, found) || may_be_years(table, found)))
    read_notice(table->options,
                "took column %d for weights; if it holds times, --columns time=%d makes an edge "
                "weigh its number of rows",
                found + 1, found + 1);
  if (found >= 0) return TRUE;
  g_autofree char *values = list_values(table, &found);
  if (*values && !is_log(table))
    return fail_at(
        error, table->line,
        "--weighted finds no column that must be the weights, though there are numbers in "
        "column %s; choose one, as in --columns weight=%d. With --columns weight=rows, an "
        "edge weighs its number of rows",
        values, found + 1);
  if (!has_times(table))
    return fail_at(error, table->line,
                   "--weighted finds no column of weights; choose one with --columns weight=N, or "
                   "leave out --weighted. With --columns weight=rows, an edge weighs its number of "
                   "rows");
  read_notice(table->options, "the rows have no weights, so an edge weighs its number of rows");
  note_values(table);
  return TRUE;
}

void weights_choose_zeros(const Extras *table, gboolean chosen) {
  Layout *layout = table->layout;
  const Sample *sample = table->survey->sample;
  int column =
      layout->column[ROLE_WEIGHT] >= 0 ? layout->column[ROLE_WEIGHT] : likely_weights(table);
  const char *title = layout_title(layout, column);
  gboolean titled =
      chosen || pattern_end("^(edge.?)?(weights?|w|wt|value|count|n|strength|freq|frequency)$",
                            title, strlen(title));
  layout->column[ROLE_WEIGHT] = -1;
  if (table->options->keeps_zeros) return;
  if (column < 0) {
    note_values(table);
    return;
  }
  const Profile *own = survey_column(table->survey, column);
  gboolean dictionaries =
      strstr(sample_field(sample, table->survey->first_row, column), "'weight'") != NULL;
  if (!dictionaries && (!own->numeric || own->timestamps || times_may_be_in(table, column))) return;
  gboolean mostly_zero = !sample->complete && 2 * own->zeros > own->filled && !own->ascending;
  if (own->zeros < own->filled || !sample->complete)
    if (titled || (own->zeros > 0 && !own->ascending &&
                   ((mostly_zero && own->fractional) || lists_all_pairs(table))))
      layout->column[ROLE_WEIGHT] = column;
  table->options->reading->weights_ignored =
      dictionaries || own->largest != 1 ||
      own->distinct > 1U + (own->zeros > 0 && layout->column[ROLE_WEIGHT] >= 0);
  /* Untitled numbers that never fall are probably times, unless there are too few to tell. */
  if (table->options->reading->weights_ignored &&
      (titled || !own->ascending || own->filled < ENOUGH_ROWS))
    read_notice(table->options, "ignored the weights in column %d; --weighted keeps them",
                column + 1);
}
