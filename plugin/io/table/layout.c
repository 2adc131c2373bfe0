#include "layout.h"

#include "ends.h"
#include "events.h"
#include "extras.h"
#include "frame.h"
#include "gaps.h"
#include "lists.h"
#include "pattern.h"
#include "title-words.h"
#include "titles.h"
#include "unread.h"

#include <math.h>

const char *layout_title(const Layout *layout, int column) {
  column -= layout->shift;
  return layout->header && column >= 0 && column < (int)g_strv_length(layout->header)
             ? layout->header[column]
             : "";
}

gboolean layout_has_column(const Layout *layout, int column) {
  for (int role = 0; role < ROLES; role++)
    if (layout->column[role] == column) return TRUE;
  for (int part = 0; column >= 0 && part < TIME_PARTS; part++)
    if (layout->beside[part] == column) return TRUE;
  return FALSE;
}

char *layout_column_shown(const Layout *layout, int column) {
  const char *title = layout_title(layout, column);
  return *title ? g_strdup_printf("%d (%s)", column + 1, quoted(title, -1).text)
                : g_strdup_printf("%d", column + 1);
}

gboolean columns_name_ends(const char *columns) {
  return columns &&
         pattern_end("(^|,)\\s*(source=|target=|[^=,]+(,|$))", columns, strlen(columns)) != NULL;
}

gint64 layout_line(const Layout *layout, const Sample *sample) {
  return sample->head > 0 ? sample_row(sample, MIN(layout->place.first_row, sample->head - 1))->line
                          : 1;
}

/* Applies --columns, which is like "2,3", "from,to,count" or "source=2,target=3,layer=1". The
 * columns that it names go to the layout, and also to `chosen`. */
static gboolean apply_columns(Layout *layout, const char *text, int chosen[ROLES], GError **error) {
  g_auto(GStrv) items = g_strsplit(text, ",", -1);
  for (int k = 0; items[k]; k++) {
    const char *item = g_strstrip(items[k]), *equals = strchr(item, '=');
    int role = equals ? 0 : k <= ROLE_WEIGHT ? k : ROLES;
    while (equals && role < ROLES &&
           !field_equals((Field){item, (gsize)(equals - item)}, ROLE_NAMES[role]))
      role++;
    if (g_str_has_prefix(item, "vertex=")) role = ROLE_TARGET;
    if (role == ROLES)
      return fail(error, PREDSUB_ERROR_USAGE,
                  "--columns takes SOURCE,TARGET[,WEIGHT], or ROLE=COLUMN with the roles source, "
                  "target, weight, time, layer, event and vertex, not %s",
                  quoted(item, -1).text);
    if (equals) item = equals + 1;
    chosen[role] = titles_find(layout->header, item);
    if (chosen[role] < 0 && role == ROLE_WEIGHT && g_str_equal(item, "rows")) {
      layout->counts_rows = TRUE;
      layout->column[role] = -1;
      continue;
    }
    if (chosen[role] < 0) {
      g_autofree char *titles = layout->header ? g_strjoinv(", ", layout->header) : NULL;
      return fail(error, PREDSUB_ERROR_DATA, "--columns names %s, but %s%s", quoted(item, -1).text,
                  titles ? "the header has "
                         : "no header was found; count columns from 1, or give --header yes",
                  titles ? quoted(titles, -1).text : "");
    }
    if (!g_ascii_isdigit(*item)) chosen[role] += layout->shift;
  }
  for (int role = 0; role < ROLES; role++) {
    /* A role that was guessed from a title loses its column if --columns gives that to another. */
    for (int other = 0; other < ROLES; other++) {
      if (other != role && chosen[role] >= 0 && chosen[other] == chosen[role])
        return fail(error, PREDSUB_ERROR_USAGE, "--columns names column %d twice",
                    chosen[role] + 1);
      if (chosen[other] == layout->column[role] && chosen[role] < 0) layout->column[role] = -1;
    }
    if (chosen[role] >= 0) layout->column[role] = chosen[role];
  }
  return TRUE;
}

/* Whether the comment above the rows has a title for each column, as SNAP and BioGRID write. */
static gboolean comment_has_titles(const Sample *sample) {
  char **words = sample->last_comment;
  int roles[ROLES];
  if (!words || (int)g_strv_length(words) != sample->width) return FALSE;
  if (titles_roles(words, roles)) return TRUE;
  int titles = 0;
  for (char **word = words; sample->dialect.separator != ' ' && *word; word++)
    titles += is_title_of_names(*word);
  return titles >= 2;
}

/* Whether --columns names a field of the first row, which must then hold titles. */
static gboolean names_first_row(const Sample *sample, const char *columns) {
  g_auto(GStrv) items = g_strsplit(columns && sample->head > 0 ? columns : "", ",", -1);
  for (char **item = items; *item; item++) {
    const char *name = g_strstrip(strchr(*item, '=') ? strchr(*item, '=') + 1 : *item);
    if (*name && !g_ascii_isdigit(*name) && titles_find(sample_row(sample, 0)->fields, name) >= 0)
      return TRUE;
  }
  return FALSE;
}

static void find_header(Layout *layout, const Sample *sample, const ReadOptions *options) {
  Header wish = options->header;
  if (wish == HEADER_AUTO && layout->format == PREDSUB_FORMAT_SIF)
    wish = header_is_above_sif(sample) ? HEADER_YES : HEADER_NO;
  if (wish == HEADER_AUTO && !layout_has_lists(layout) && !layout_is_of_events(layout))
    layout->counts = header_counts(sample);
  layout->place = layout->counts.vertices > 0 ? (HeaderPlace){-1, 1} : header_find(sample, wish);
  if (layout->place.row < 0 && options->header == HEADER_AUTO &&
      names_first_row(sample, options->columns))
    layout->place = header_find(sample, HEADER_YES);
  if (layout->place.row >= 0) {
    layout->header = sample_row(sample, (guint)layout->place.row)->fields;
    layout->shift = sample_has_row_names(sample, (guint)layout->place.row);
  } else if (comment_has_titles(sample)) {
    layout->header = sample->last_comment;
  }
  layout->titled = titles_roles(layout->header, layout->column);
  for (int role = 0; role < ROLES; role++)
    layout->column[role] += layout->column[role] >= 0 ? layout->shift : 0;
}

static void note_header(const Layout *layout, const Sample *sample, const ReadOptions *options) {
  guint titles = layout->place.row >= 0 ? (guint)layout->place.row : layout->place.first_row,
        below = layout->place.first_row - titles - (layout->place.row >= 0);
  if (below > 0)
    read_notice(options, "took %s below the header for further titles, from line %" G_GINT64_FORMAT,
                counted(below, "row", "rows").text, sample_row(sample, titles + 1)->line);
  if (layout->counts.vertices > 0)
    read_notice(options,
                "took line %" G_GINT64_FORMAT
                " for the size of the graph; --header no reads it as an edge",
                sample_row(sample, 0)->line);
  else if (titles > 0)
    read_notice(options, "skipped %s above the table, from %s",
                counted(titles, "line", "lines").text, quoted(sample_field(sample, 0, 0), -1).text);
  if (layout->place.by_looks)
    read_notice(
        options,
        "took line %" G_GINT64_FORMAT
        " for a header, as it looks unlike the names below; --header no reads it as an edge",
        sample_row(sample, (guint)layout->place.row)->line);
}

/* Records the columns in the options' Reading, where they count from 1 and 0 means none. */
static void record_columns(const Layout *layout, const ReadOptions *options) {
  Reading *reading = options->reading;
  for (int role = 0; role < ROLES; role++) {
    reading->column[role] =
        role == ROLE_WEIGHT && !options->weighted ? 0 : layout->column[role] + 1;
    reading_set(&reading->column_title[role],
                layout->column[role] >= 0 ? layout_title(layout, layout->column[role]) : NULL);
  }
}

/* Whether two columns of numbers are equal as often as if each had been numbered by itself. In one
 * set of vertices, loops are either absent or far more common. */
static gboolean are_numbered_apart(const Layout *layout, const Survey *survey) {
  enum { LEAST_LOOPS = 2, MOST_RATIO = 3 };
  const int source = layout->column[ROLE_SOURCE], target = layout->column[ROLE_TARGET];
  if (!layout->header || layout->titled || layout_has_lists(layout) || source == target ||
      titles_are_paired(layout_title(layout, source), layout_title(layout, target)) ||
      !survey_column(survey, source)->numeric || !survey_column(survey, target)->numeric)
    return FALSE;
  Coincidences loops = survey_coincidences(survey, source, target);
  return loops.observed >= LEAST_LOOPS && MOST_RATIO * loops.observed >= loops.expected &&
         loops.observed <= MOST_RATIO * loops.expected;
}

static void set_row_lengths(Layout *layout, const Sample *sample, const ReadOptions *options) {
  enum { KONECT_FIELDS = 4 }; /* source, target, weight and time */
  for (int role = 0; role < ROLES; role++)
    if (role != ROLE_WEIGHT && role != ROLE_EVENT && (role != ROLE_TIME || !layout->spare_times))
      layout->needed = MAX(layout->needed, layout->column[role] + 1);
  int titles = layout->header   ? (int)g_strv_length(layout->header) + layout->shift
               : sample->konect ? KONECT_FIELDS
                                : 0;
  layout->allowed = options->columns || layout_has_lists(layout)
                        ? G_MAXINT
                        : MAX(MAX(sample->width, layout->needed), titles);
}

static gboolean decide_columns(Layout *layout, Sample *sample, const ReadOptions *options,
                               GError **error) {
  int chosen[ROLES];
  memset(chosen, -1, sizeof chosen);
  g_auto(Survey) survey = survey_begin(sample, layout->place.first_row);
  if (options->columns && !apply_columns(layout, options->columns, chosen, error)) return FALSE;
  if (layout_has_lists(layout)) {
    if (!lists_assign(layout, &survey, options, error)) return FALSE;
  } else if (layout->format == PREDSUB_FORMAT_MEMBERS) {
    if (!members_assign(layout, &survey, chosen, options, error)) return FALSE;
  } else if (!ends_choose(layout, &survey, chosen, options, error)) {
    return FALSE;
  }
  events_review(layout, &survey, chosen[ROLE_EVENT] >= 0, options);
  if (!extras_choose(layout, &survey, chosen, options, error)) return FALSE;
  if (layout->column[ROLE_WEIGHT] >= 0)
    sample_learn_decimal(sample, layout->place.first_row, layout->column[ROLE_WEIGHT]);
  gaps_choose(layout, sample, options);
  layout->two_mode = titles_are_two_mode(layout_title(layout, layout->column[ROLE_SOURCE]),
                                         layout_title(layout, layout->column[ROLE_TARGET])) ||
                     are_numbered_apart(layout, &survey);
  set_row_lengths(layout, sample, options);
  if (!columns_name_ends(options->columns)) note_unread_vertices(layout, &survey, options);
  return TRUE;
}

gboolean layout_decide(Layout *layout, Sample *sample, PredsubFormat wish,
                       const ReadOptions *options, GError **error) {
  *layout = (Layout){wish, .usual_time = NAN};
  memset(layout->beside, -1, sizeof layout->beside);
  /* Whether nothing rules out a matrix or adjacency lists yet. */
  gboolean undecided = wish == PREDSUB_FORMAT_AUTO && !columns_name_ends(options->columns) &&
                       !sample->konect && sample->head > 0;
  if (wish == PREDSUB_FORMAT_MATRIX) {
    sample_measure(sample, 1);
    return grid_find(&layout->grid, sample, options, error);
  }
  if (undecided && !options->layer && grid_is_framed(&layout->grid, sample, options)) {
    layout->format = PREDSUB_FORMAT_MATRIX;
    return TRUE;
  }
  find_header(layout, sample, options);
  sample_measure(sample, layout->place.first_row);
  if (wish == PREDSUB_FORMAT_AUTO && members_detect(layout, options))
    layout->format = PREDSUB_FORMAT_MEMBERS;
  else if (undecided && !layout->titled && !lists_detect(layout, sample, options, error))
    return FALSE;
  if (layout->format == PREDSUB_FORMAT_AUTO) {
    gboolean is_matrix = FALSE;
    /* Only a list has columns and times, so a flag for those settles a doubt. */
    gboolean wants_list = options->columns || read_time_flag(options);
    if (undecided && !options->layer && layout->counts.vertices == 0 &&
        !grid_detect(&layout->grid, sample, layout->titled, options, &is_matrix,
                     wants_list ? NULL : error) &&
        !wants_list)
      return FALSE;
    g_array_set_size(options->reading->offers, 0);
    is_matrix = is_matrix && !(wants_list && layout->grid.columns <= WIDEST_EDGE);
    layout->format = is_matrix ? PREDSUB_FORMAT_MATRIX : PREDSUB_FORMAT_EDGES;
    if (is_matrix) return TRUE;
  }
  /* In lists the rows have any length, so a short row at the top is data and not a caption. */
  if (layout_has_lists(layout) && layout->place.row < 0) layout->place.first_row = 0;
  note_header(layout, sample, options);
  if (!decide_columns(layout, sample, options, error)) return FALSE;
  record_columns(layout, options);
  return TRUE;
}
