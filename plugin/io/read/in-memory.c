#include "in-memory.h"

#include "array-private.h"
#include "cells.h"
#include "graph-private.h"
#include "read-graph.h"
#include "render.h"

static const Format GIVEN_GRAPH = {PREDSUB_FORMAT_AUTO, "a graph"};

void given_clear(Given *given) {
  g_clear_pointer(&given->arrays, g_ptr_array_unref);
  PredsubArray *arrays[] = {given->pairs, given->values, given->names[0], given->names[1]};
  for (gsize k = 0; k < G_N_ELEMENTS(arrays); k++)
    if (arrays[k]) predsub_array_unref(arrays[k]);
  *given = (Given){0};
}

static gboolean check_vectors(GPtrArray *arrays, gint64 rows, GError **error) {
  for (guint k = 0; k < arrays->len; k++)
    if (predsub_array_get_rows(arrays->pdata[k]) != rows ||
        predsub_array_get_columns(arrays->pdata[k]) != 0)
      return fail(error, PREDSUB_ERROR_USAGE, "the array %s is not a vector of %s",
                  quoted(predsub_array_get_name(arrays->pdata[k]), -1).text,
                  counted(rows, "row", "rows").text);
  return TRUE;
}

/* Rewrites an error that starts with "line N" to start with "row N". The table was parsed as
 * text, in which the titles, if there are any, took the first line. */
static void reword_line_as_row(GError **error, gboolean titled) {
  char *rest = NULL;
  if (!error || !*error || !g_str_has_prefix((*error)->message, "line ")) return;
  gint64 line = g_ascii_strtoll((*error)->message + strlen("line "), &rest, 10);
  char *message = g_strdup_printf("row %" G_GINT64_FORMAT "%s", MAX(1, line - titled), rest);
  g_free((*error)->message);
  (*error)->message = message;
}

/* Gives a notice if a column of ids holds doubles above 2^53. Not every integer of that size is
 * a double, so the ids may have been rounded before they got here. */
static void note_rounded(const Given *given, const ReadOptions *options) {
  const double exact_below = 9007199254740992.0;
  for (int role = ROLE_SOURCE; role <= ROLE_TARGET; role++) {
    int column = options->reading->column[role] - 1;
    PredsubArray *array =
        column >= 0 && (guint)column < given->arrays->len ? given->arrays->pdata[column] : NULL;
    gboolean real = array && predsub_array_get_element_type(array) == PREDSUB_ARRAY_FLOAT64;
    for (gint64 row = 0; real && row < predsub_array_get_rows(array); row++)
      if (((const double *)array_data(array))[row] > exact_below) {
        read_notice(options,
                    "column %d holds ids as floating-point numbers too large to be exact, so "
                    "different ones may have merged; load them as text",
                    column + 1);
        return;
      }
  }
}

/* Renders the columns as text, so that they are interpreted just as a file's would be. */
static PredsubGraph *read_table(const Given *given, const ReadOptions *options, GError **error) {
  static const char *const missing[] = {"NA", NULL};
  GPtrArray *columns = given->arrays;
  gboolean titled = FALSE;
  if (columns->len > 0 && !check_vectors(columns, predsub_array_get_rows(columns->pdata[0]), error))
    return NULL;
  for (guint k = 0; k < columns->len; k++)
    titled |= *predsub_array_get_name(columns->pdata[k]) != '\0';
  ReadOptions own = *options;
  own.header = titled ? HEADER_YES : HEADER_NO;
  own.missing = (char **)missing;
  g_auto(Source) source = {
      .format = format_of(options->format), .rendered = TRUE, .first_number = given->first_number};
  if (!source_is_table(&source) || (source.format && source.format->convert)) {
    fail(error, PREDSUB_ERROR_USAGE, "--format %s is for files", format_word(source.format));
    return NULL;
  }
  PredsubGraph *graph = input_open(&source.input, render_columns(columns, titled), NULL, error)
                            ? read_graph(&source, &own, error)
                            : NULL;
  if (graph) note_rounded(given, options);
  reword_line_as_row(error, titled);
  return graph;
}

static gboolean check_pairs(const Given *given, GError **error) {
  gint64 count = given->pairs ? predsub_array_get_rows(given->pairs) : 0;
  if (!given->pairs || !array_has_shape(given->pairs, PREDSUB_ARRAY_INT32, count, 2) ||
      (given->values && !array_has_shape(given->values, PREDSUB_ARRAY_FLOAT64, count, 0)))
    return fail(
        error, PREDSUB_ERROR_USAGE,
        "the pairs must be 32-bit integers in two columns, and their values a vector of doubles");
  if (!graph_check_size((double)given->size[0], error) ||
      !graph_check_size((double)given->size[1], error))
    return FALSE;
  const int32_t *pairs = array_data(given->pairs);
  gboolean inside = TRUE;
  for (gint64 k = 0; k < count; k++)
    inside &= ((uint32_t)pairs[2 * k] < (uint32_t)given->size[0]) &
              ((uint32_t)pairs[2 * k + 1] < (uint32_t)given->size[1]);
  return inside || fail(error, PREDSUB_ERROR_DATA,
                        "a pair lies outside the graph, whose vertices are numbered from 0");
}

static gboolean describe_matrix(const Given *given, const ReadOptions *options,
                                Described *described, GError **error) {
  g_auto(Cells) cells = {given->size[0], given->size[1], .entries.weighted = true};
  for (int k = 0; k < 2; k++)
    if (given->names[k] && !array_has_shape(given->names[k], PREDSUB_ARRAY_TEXT, given->size[k], 0))
      return fail(error, PREDSUB_ERROR_USAGE, "the names must be text, one for each row or column");
  cells.row_names = given->names[0] ? predsub_array_ref(given->names[0]) : NULL;
  cells.column_names = given->names[1] ? predsub_array_ref(given->names[1]) : NULL;
  const int32_t *places = array_data(given->pairs);
  const double *values = given->values ? array_data(given->values) : NULL;
  for (gint64 k = 0, count = predsub_array_get_rows(given->pairs); k < count; k++)
    if (!cells_add(&cells, places[2 * k], places[2 * k + 1], values ? values[k] : 1, error))
      return FALSE;
  return cells_describe(&cells, options, described, error);
}

static gboolean describe_edges(const Given *given, Described *described, GError **error) {
  static const char *const names[] = {"name", NULL};
  described->vertices = given->size[0];
  described->directed = given->directed;
  described->edges = predsub_array_ref(given->pairs);
  described->name_attributes = names;
  if (given->arrays) array_list_put_all(described->vertex_attributes, given->arrays);
  if (given->values)
    g_ptr_array_add(described->edge_attributes,
                    predsub_array_new("weight", PREDSUB_ARRAY_FLOAT64,
                                      predsub_array_get_rows(given->values), 0,
                                      predsub_array_get_bytes(given->values), NULL));
  return check_vectors(described->vertex_attributes, described->vertices, error);
}

PredsubGraph *read_given(const Given *given, const ReadOptions *options, GError **error) {
  const char *flag = options->member              ? "member"
                     : options->sheet             ? "sheet"
                     : given->kind == GIVEN_TABLE ? NULL
                     : read_time_flag(options)    ? read_time_flag(options)
                     : options->layer             ? "layer"
                                                  : NULL;
  if (flag) {
    fail(error, PREDSUB_ERROR_USAGE, "--%s does not apply to this kind of input", flag);
    return NULL;
  }
  if (given->kind == GIVEN_TABLE) return read_table(given, options, error);
  g_auto(Described) described;
  described_init(&described);
  described.first_number = given->first_number;
  described.any_names = TRUE;
  options->reading->format =
      given->kind == GIVEN_MATRIX ? format_of(PREDSUB_FORMAT_MATRIX) : &GIVEN_GRAPH;
  return check_pairs(given, error) &&
                 (given->kind == GIVEN_MATRIX ? describe_matrix(given, options, &described, error)
                                              : describe_edges(given, &described, error))
             ? described_to_graph(&described, options, error)
             : NULL;
}
