#include "ends.h"

#include "lists.h"
#include "rivals.h"
#include "titles.h"

gboolean ends_split(Field joined, Field *source, Field *target) {
  const char *end = joined.text + joined.length,
             *open = memmem(joined.text, joined.length, " (", 2),
             *close = open ? memmem(open, (gsize)(end - open), ") ", 2) : NULL;
  if (!close || open == joined.text || close + 2 == end) return FALSE;
  *source = (Field){joined.text, (gsize)(open - joined.text), TRUE};
  *target = (Field){close + 2, (gsize)(end - close - 2), TRUE};
  return TRUE;
}

/* The column in which Cytoscape has named every edge by its ends, or -1. */
static int find_joined(const Layout *layout, const Survey *survey) {
  for (int column = 0;
       layout->header && survey->rows > 0 && column < MIN(survey->sample->widest, MOST_CANDIDATES);
       column++) {
    const char *title = layout_title(layout, column);
    gboolean joined = strcmp(title, "name") == 0 || strcmp(title, "shared name") == 0;
    Field ends[2];
    for (guint row = survey->first_row; joined && row < survey->sample->rows->len; row++)
      joined = ends_split(field_of(sample_field(survey->sample, row, column)), &ends[0], &ends[1]);
    if (joined) return column;
  }
  return -1;
}

/* Whether the first column only numbers the rows, as pandas and R write them, or is empty. */
static gboolean starts_with_index(const Layout *layout, const Survey *survey) {
  const Sample *sample = survey->sample;
  /* The first two columns count as available, and so does any other that has no role. */
  int available = 0;
  for (int column = 0; column < sample->width; column++)
    available += column < 2 || !layout_has_column(layout, column);
  if (survey->rows == 0 || sample->width < 3) return FALSE;
  if (!layout->header) return available >= 3 && !*sample_field(sample, survey->first_row, 0);
  const char *title = layout->header[0];
  if (available < 3) return FALSE;
  return !*title ||
         (title_is_index(title) && sample_numbers_rows(sample, survey->first_row, TRUE) &&
          !rivals_are_lists(layout, survey, 0));
}

/* The first column of data: 1 after row names or an index, and otherwise 0. */
static int first_data_column(const Layout *layout, const Survey *survey) {
  return layout->shift || starts_with_index(layout, survey);
}

/* Whether a column's title or content shows that it is about the edge, and is no end of it. */
static gboolean describes_edge(const Layout *layout, const Survey *survey, int column) {
  const char *title = layout_title(layout, column);
  const Profile *own = survey_column(survey, column);
  if (column < 2 && strlen(title) == 1 &&
      profile_alike(survey_column(survey, 0), survey_column(survey, 1)))
    return FALSE; /* "t" may be the target of "s" */
  return own->filled == 0 || own->dates || own->clocks ||
         (own->numeric && (title_is_about_time(title) || column == layout->column[ROLE_WEIGHT] ||
                           (title_is_amount(title) && !is_title_of_names(title)))) ||
         column == layout->column[ROLE_TIME] || (!own->numeric && title_is_relation(title));
}

/* Whether --columns named this column. */
static gboolean is_chosen(const int chosen[ROLES], int column) {
  for (int role = 0; role < ROLES; role++)
    if (chosen[role] == column) return TRUE;
  return FALSE;
}

/* The first column from `column` on that --columns did not name and that holds no layers. */
static int next_open(const Layout *layout, const int chosen[ROLES], int column) {
  while (is_chosen(chosen, column) || column == layout->column[ROLE_LAYER]) column++;
  return column;
}

static void offer_ends(const char *meaning, Pair ends, const ReadOptions *options) {
  read_offer(options, (Offer){meaning, .ends = {ends.first + 1, ends.second + 1}});
}

/* Refuses rows that seem to have layers beside these ends. */
static gboolean fail_layers(const Layout *layout, const Survey *survey, Pair ends,
                            const ReadOptions *options, GError **error) {
  offer_ends("To merge them all", ends, options);
  return fail_at(error, layout_line(layout, survey->sample),
                 "the rows look like `layer u v`; choose one with --layer");
}

/* Reports an ambiguous finding, and offers each reading. */
static gboolean refuse(const Layout *layout, const Survey *survey, const Candidates *candidates,
                       Finding found, Pair usual, const ReadOptions *options, GError **error) {
  enum { MOST_OFFERED = 4 };
  gint64 line = layout_line(layout, survey->sample);
  if (found.verdict == MAYBE_LAYERS) {
    fail_layers(layout, survey, found.ends, options, error);
    offer_ends("If the first two columns are the ends", usual, options);
    return FALSE;
  }
  if (found.verdict == MAYBE_WORDS) {
    offer_ends("If the first two are the ends", usual, options);
    lists_offer(options);
    return fail_at(error, line,
                   "there are %d words, and no telling which are the edge's ends; put names with "
                   "spaces in quotes",
                   survey->sample->width);
  }
  if (found.verdict == MAYBE_LISTS) lists_offer(options);
  Pair pairs[MOST_OFFERED] = {found.ends, usual};
  for (int k = 0; k < MOST_OFFERED; k++) {
    if (k >= 2) pairs[k] = rivals_next_best(survey, candidates, pairs, k);
    if (pairs[k].first < 0) break;
    offer_ends(NULL, pairs[k], options);
  }
  return fail_at(error, line, "%s",
                 found.verdict == MAYBE_LISTS
                     ? "more than two columns hold vertices"
                     : "the ends of the edges could be in more than one pair of columns");
}

/* The columns from the usual pair on that could be ends. */
static Candidates list_candidates(const Layout *layout, const Survey *survey,
                                  const int chosen[ROLES], Pair usual) {
  const Sample *sample = survey->sample;
  Candidates candidates = {0};
  if (sample->widest <= usual.second + 1 || sample->konect) return candidates;
  for (int column = usual.first; column < MAX(sample->width, layout->header ? sample->widest : 0) &&
                                 candidates.count < MOST_CANDIDATES;
       column = next_open(layout, chosen, column + 1))
    if (!describes_edge(layout, survey, column)) candidates.columns[candidates.count++] = column;
  return candidates;
}

/* Chooses among the candidates. `usual` is the default pair. */
static Finding compare_candidates(const Layout *layout, const Survey *survey,
                                  const Candidates *candidates, Pair usual,
                                  const ReadOptions *options) {
  if (candidates->count < 2) return (Finding){SETTLED, usual};
  Finding found = rivals_weigh(layout, survey, candidates, options);
  gboolean moved = found.ends.first != usual.first || found.ends.second != usual.second;
  const char *first = layout_title(layout, found.ends.first),
             *second = layout_title(layout, found.ends.second);
  /* A number beside a name is ambiguous once the default pair has been passed over. `year, author,
   * count` may be a two-mode graph of years and authors, whereas in `time, user, item` the first
   * column is no end. */
  if (found.verdict == SETTLED && moved &&
      survey_column(survey, found.ends.first)->numeric !=
          survey_column(survey, found.ends.second)->numeric &&
      !titles_are_two_mode(first, second))
    found.verdict = MAYBE_EITHER;
  return found;
}

/* Whether a flag settles a doubt for the usual pair. Only a list of edges has columns to name, and
 * times. And --weighted needs the third of three columns, unless the rows rule that out. */
static gboolean flag_settles(const Survey *survey, Finding found, Pair usual,
                             const ReadOptions *options) {
  gboolean needs_third = options->weighted && !options->columns && survey->sample->width == 3 &&
                         survey_column(survey, 2)->numeric;
  if (found.verdict == MAYBE_WORDS) return options->columns || read_time_flag(options);
  if (found.verdict == MAYBE_LISTS) return options->columns || needs_third;
  return needs_third && !rivals_rule_out(survey, usual, found.ends);
}

/* Sets the ends, and takes their columns away from any other role. */
static void assign(Layout *layout, Pair ends) {
  for (int role = ROLE_WEIGHT; role < ROLES; role++)
    if (layout->column[role] == ends.first || layout->column[role] == ends.second)
      layout->column[role] = -1;
  layout->column[ROLE_SOURCE] = ends.first;
  layout->column[ROLE_TARGET] = ends.second;
}

static gboolean choose_both(Layout *layout, const Survey *survey, const int chosen[ROLES],
                            const ReadOptions *options, GError **error) {
  int *column = layout->column,
      first = next_open(layout, chosen, first_data_column(layout, survey));
  Pair usual = {first, next_open(layout, chosen, first + 1)};
  Candidates candidates = list_candidates(layout, survey, chosen, usual);
  Finding found = compare_candidates(layout, survey, &candidates, usual, options);
  if (options->layer && column[ROLE_LAYER] < 0) {
    /* The layer comes first, unless it stands between the ends. */
    gboolean between = found.ends.first == usual.first && found.ends.second > usual.second;
    column[ROLE_LAYER] = between ? usual.second : usual.first;
    found.verdict = SETTLED;
    if (!between) found.ends = (Pair){usual.second, next_open(layout, chosen, usual.second + 1)};
  }
  if (found.verdict != SETTLED && options->layer) found = (Finding){SETTLED, usual};
  if (found.verdict != SETTLED && flag_settles(survey, found, usual, options)) {
    if (found.verdict == MAYBE_EITHER || found.verdict == MAYBE_LAYERS)
      read_notice(options,
                  "took column 3 for the weights; if it holds vertices, give --columns "
                  "%d,%d,weight=rows",
                  found.ends.first + 1, found.ends.second + 1);
    found = (Finding){SETTLED, usual};
  }
  if (read_all_layers(options) && column[ROLE_LAYER] < 0 && found.verdict == MAYBE_LAYERS) {
    column[ROLE_LAYER] = usual.first;
    found.verdict = SETTLED;
  }
  if (found.verdict != SETTLED)
    return refuse(layout, survey, &candidates, found, usual, options, error);
  assign(layout, found.ends);
  return TRUE;
}

/* The column of layers for --layer. The first choice is a free column that is titled as a relation.
 * Next is the first free column that holds `wanted`, and then the first free column. -1 if none is
 * free. */
static int find_layers(const Layout *layout, const Survey *survey, const char *wanted) {
  int first = -1, holder = -1;
  for (int k = first_data_column(layout, survey); k < MIN(survey->sample->width, MOST_CANDIDATES);
       k++) {
    if (layout_has_column(layout, k)) continue;
    if (title_is_relation(layout_title(layout, k))) return k;
    if (first < 0) first = k;
    if (holder < 0 && g_hash_table_contains(survey_column(survey, k)->counts, wanted)) holder = k;
  }
  return holder >= 0 ? holder : first;
}

/* The column of layers when all layers are read: the first free column whose values come at least
 * twice on average, or -1. Times are passed over. So are numbers that do not precede the ends, as
 * those may be weights. */
static int find_all_layers(const Layout *layout, const Survey *survey) {
  const int *column = layout->column;
  for (int k = first_data_column(layout, survey); k < MIN(survey->sample->width, MOST_CANDIDATES);
       k++) {
    const Profile *own = survey_column(survey, k);
    gboolean leads = k < MIN(column[ROLE_SOURCE], column[ROLE_TARGET]);
    if (layout_has_column(layout, k) || own->filled == 0 || profile_has_times(own) ||
        title_is_time(layout_title(layout, k)) || (own->numeric && !leads) ||
        2 * own->distinct > own->filled)
      continue;
    return k;
  }
  return -1;
}

gboolean ends_choose(Layout *layout, const Survey *survey, const int chosen[ROLES],
                     const ReadOptions *options, GError **error) {
  int *column = layout->column;
  if (column[ROLE_SOURCE] < 0 && column[ROLE_TARGET] < 0) {
    int joined = find_joined(layout, survey);
    layout->joined = joined >= 0;
    if (layout->joined)
      assign(layout, (Pair){joined, joined});
    else if (!choose_both(layout, survey, chosen, options, error))
      return FALSE;
  }
  /* --columns named one end; the other is the first column left. */
  for (int role = ROLE_SOURCE; role <= ROLE_TARGET; role++)
    for (int next = first_data_column(layout, survey); column[role] < 0; next++)
      if (!layout_has_column(layout, next)) column[role] = next;
  if (options->layer && column[ROLE_LAYER] < 0)
    column[ROLE_LAYER] = find_layers(layout, survey, options->layer);
  if (read_all_layers(options) && column[ROLE_LAYER] < 0)
    column[ROLE_LAYER] = find_all_layers(layout, survey);
  return column[ROLE_LAYER] < 0 || options->columns || options->layer || read_all_layers(options) ||
         survey->rows == 0 ||
         fail_layers(layout, survey, (Pair){column[ROLE_SOURCE], column[ROLE_TARGET]}, options,
                     error);
}
