#include "layout.h"

#include "impostors.h"
#include "support.h"

static const char *const ROLE_NAMES[ROLES] = {"source", "target", "weight", "time", "layer"};

static gint64 first_line(const Layout *layout, const Sample *sample) {
  return sample->rows->len > 0
             ? sample_row(sample, MIN(layout->first_row, sample->rows->len - 1))->line
             : 1;
}

/* Applies --columns: "2,3", "from,to,count" or "source=2,target=3,layer=1". */
static gboolean apply_columns(Layout *layout, const char *text, int shift, GError **error) {
  g_auto(GStrv) items = g_strsplit(text, ",", -1);
  int chosen[ROLES] = {-1, -1, -1, -1, -1};
  for (int k = 0; items[k]; k++) {
    const char *item = g_strstrip(items[k]), *equals = strchr(item, '=');
    int role = equals ? 0 : k <= ROLE_WEIGHT ? k : ROLES;
    while (equals && role < ROLES &&
           !field_equals((Field){item, (gsize)(equals - item)}, ROLE_NAMES[role]))
      role++;
    if (role == ROLES)
      return fail(error, PREDSUB_ERROR_USAGE,
                  "--columns takes SOURCE,TARGET[,WEIGHT], or ROLE=COLUMN with the roles source, "
                  "target, weight, time and layer, not %s",
                  quoted(item, -1).text);
    if (equals) item = equals + 1;
    chosen[role] = header_column(layout->header, item, strlen(item));
    if (chosen[role] < 0) {
      g_autofree char *titles = layout->header ? g_strjoinv(", ", layout->header) : NULL;
      return fail(error, PREDSUB_ERROR_DATA, "--columns names %s, but %s%s", quoted(item, -1).text,
                  titles ? "the header has "
                         : "no header was found; count columns from 1, or give --header yes",
                  titles ? quoted(titles, -1).text : "");
    }
    if (!g_ascii_isdigit(*item)) chosen[role] += shift;
  }
  for (int role = 0; role < ROLES; role++) {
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

static gboolean is_taken(const Layout *layout, int column) {
  for (int role = 0; role < ROLES; role++)
    if (layout->column[role] == column) return TRUE;
  return FALSE;
}

/* Gives a role that has no column the first free one from `first` on, if there is one. */
static void assign_free(Layout *layout, Role role, int first, int width) {
  for (int column = first; layout->column[role] < 0 && column < width; column++)
    if (!is_taken(layout, column)) layout->column[role] = column;
}

/* Whether the first column only numbers the rows, as pandas and R write them, or is empty. */
static gboolean starts_with_index(const Layout *layout, const Sample *sample) {
  int untitled = 0;
  for (int column = 0; column < sample->width; column++) untitled += !is_taken(layout, column);
  if (untitled < 3 || layout->first_row >= sample->rows->len) return FALSE;
  if (!layout->header) return !*sample_field(sample, layout->first_row, 0);
  g_autofree char *title = g_ascii_strdown(layout->header[0], -1);
  return !*title ||
         (g_strv_contains(
              (const char *const[]){"id", "index", "edge", "edge_id", "unnamed: 0", NULL}, title) &&
          sample_numbers_rows(sample, layout->first_row, TRUE));
}

static gboolean assign_roles(Layout *layout, const Sample *sample, const ReadOptions *options,
                             GError **error) {
  int shift = layout->header && layout->header != sample->last_comment &&
              sample_has_row_names(sample, layout->first_row - 1);
  layout->titled = header_roles(layout->header, layout->column);
  if (!layout->titled) {
    layout->column[ROLE_SOURCE] = layout->column[ROLE_TARGET] = -1;
    for (int role = ROLE_WEIGHT; role <= ROLE_TIME; role++)
      if (layout->column[role] < 2) layout->column[role] = -1;
  }
  for (int role = 0; role < ROLES; role++)
    layout->column[role] += layout->column[role] >= 0 ? shift : 0;
  if (options->columns && !apply_columns(layout, options->columns, shift, error)) return FALSE;

  int first = shift || starts_with_index(layout, sample);
  if (options->layer) assign_free(layout, ROLE_LAYER, first, sample->width);
  assign_free(layout, ROLE_SOURCE, first, G_MAXINT);
  assign_free(layout, ROLE_TARGET, first, G_MAXINT);
  return TRUE;
}

/* Refuses rows that would parse as edges, and look like something else. */
static gboolean check_plausible(const Layout *layout, const Sample *sample,
                                const ReadOptions *options, GError **error) {
  gint64 line = first_line(layout, sample);
  gboolean guessed = !layout->titled && layout->column[ROLE_SOURCE] == 0;
  if (options->columns || options->layer || layout->first_row >= sample->rows->len) return TRUE;
  if (layout->column[ROLE_LAYER] >= 0 ||
      (guessed && looks_like_multiplex(sample, layout->first_row)))
    return fail_at(error, line,
                   "the rows look like `layer u v`; choose one with --layer, merge them all with "
                   "--columns %s, or give --columns 1,2 if the first two are the ends",
                   layout->column[ROLE_LAYER] > 0 ? "SOURCE,TARGET" : "2,3");
  if (guessed && looks_numbered(sample, layout->first_row))
    return fail_at(error, line,
                   "the first column seems only to number the rows; give --columns 2,3, or "
                   "--columns 1,2 if it holds vertices");
  if (!layout->titled && looks_like_cells(sample, layout->first_row, layout->column[ROLE_TARGET]))
    return fail_at(error, line,
                   "the rows look like a matrix, but not a square one of numbers; see --format "
                   "matrix, or choose the ends of edges with --columns");
  if (!options->window && !layout->header && sample->dialect.separator == ' ' &&
      sample->width > 2 && !sample_is_numeric(sample, layout->first_row, 0) &&
      !sample_is_numeric(sample, layout->first_row, 2) &&
      sample_field(sample, layout->first_row, 2)[0] != '{')
    return fail_at(error, line,
                   "there are %d words, and no telling which two are the edge's ends; choose them "
                   "with --columns, or put names with spaces in quotes",
                   sample->width);
  return TRUE;
}

/* Finds the columns that the options need, and forgets those that they do not. */
static gboolean assign_extras(Layout *layout, const Sample *sample, const ReadOptions *options,
                              GError **error) {
  int *column = layout->column, after = MAX(column[ROLE_SOURCE], column[ROLE_TARGET]) + 1,
      width = sample->width;
  gint64 line = first_line(layout, sample);
  if (layout->first_row >= sample->rows->len) width = G_MAXINT; /* no rows, so nothing is lacking */
  if (options->layer &&
      (after > width || (!layout->header && !options->columns &&
                         width > 4 + (options->window != NULL) && width < G_MAXINT)))
    return fail_at(error, line,
                   "--layer expects rows of `layer u v` or `layer u v weight`; for others give "
                   "--columns layer=N,source=N,target=N");
  /* Between blanks, "2011-03-01 10:00" is two fields, which the parser joins again. */
  if (options->window && !layout->header && width < G_MAXINT && width > after + 1 &&
      sample->dialect.separator == ' ' &&
      strchr(sample_field(sample, layout->first_row, width - 1), ':') &&
      !strchr(sample_field(sample, layout->first_row, width - 1), 'T'))
    width--;
  /* Without titles, a time comes last: `u v time`, or KONECT's `u v weight time`. */
  if (options->window && (width <= after + 2 || layout->header))
    assign_free(layout, ROLE_TIME, MAX(after, width - 1), width);
  if (options->window && column[ROLE_TIME] < 0 && width < G_MAXINT)
    return fail_at(error, line,
                   "--window finds no column of times; choose one with --columns time=N");
  if (options->weighted)
    assign_free(layout, ROLE_WEIGHT, after,
                layout->header && width > after + 1
                    ? 0
                    : MAX(width, sample->dialect.separator == ' ' ? sample->widest : 0));
  if (options->weighted && column[ROLE_WEIGHT] < 0 && column[ROLE_TIME] < 0)
    return fail_at(error, line,
                   "--weighted finds no column of weights; choose one with --columns weight=N, or "
                   "leave out --weighted");
  if (options->weighted && column[ROLE_WEIGHT] < 0)
    read_notice(options, "the rows have no weights, so an edge weighs its number of rows");
  if (!options->weighted) column[ROLE_WEIGHT] = -1;
  if (!options->window) column[ROLE_TIME] = -1;
  if (!options->layer) column[ROLE_LAYER] = -1;
  return TRUE;
}

static void note_unused(const Layout *layout, const Sample *sample, const ReadOptions *options) {
  int used = 0;
  for (int role = 0; role < ROLES; role++) used += layout->column[role] >= 0;
  if (options->columns || sample->widest <= used || layout->first_row >= sample->rows->len ||
      strcmp(sample_field(sample, layout->first_row, 2), "{}") == 0)
    return;
  read_notice(
      options,
      "took columns %d and %d for the edges' ends, and ignored %s; %s--columns chooses others",
      layout->column[ROLE_SOURCE] + 1, layout->column[ROLE_TARGET] + 1,
      counted(sample->widest - used, "other", "others").text,
      options->weighted ? "" : "--weighted reads weights, and ");
}

gboolean layout_find(Layout *layout, Sample *sample, const ReadOptions *options, GError **error) {
  *layout = (Layout){0};
  int header = header_find(sample, options->header, &layout->first_row);
  if (header >= 0)
    layout->header = sample_row(sample, (guint)header)->fields;
  else if (sample->last_comment && (int)g_strv_length(sample->last_comment) == sample->width &&
           header_roles(sample->last_comment, layout->column))
    layout->header = sample->last_comment;
  guint titles = layout->first_row - (header >= 0);
  if (titles > 0)
    read_notice(options, "skipped %s above the table, from %s",
                counted(titles, "line", "lines").text, quoted(sample_field(sample, 0, 0), -1).text);
  if (header >= 0 && options->header == HEADER_AUTO &&
      !header_roles(layout->header, layout->column))
    read_notice(options,
                "took line %" G_GINT64_FORMAT " for a header; --header no reads it as an edge",
                sample_row(sample, (guint)header)->line);
  sample_measure(sample, layout->first_row);
  if (!assign_roles(layout, sample, options, error) ||
      !check_plausible(layout, sample, options, error) ||
      !assign_extras(layout, sample, options, error))
    return FALSE;
  if (layout->column[ROLE_WEIGHT] >= 0)
    sample_learn_decimal(sample, layout->first_row, layout->column[ROLE_WEIGHT]);

  for (int role = 0; role < ROLES; role++)
    layout->needed = MAX(layout->needed, role == ROLE_WEIGHT ? 0 : layout->column[role] + 1);
  layout->allowed = options->columns ? G_MAXINT
                                     : MAX(MAX(sample->width, layout->needed),
                                           layout->header   ? (int)g_strv_length(layout->header)
                                           : sample->konect ? 4
                                                            : 0);
  note_unused(layout, sample, options);
  return TRUE;
}
