#include "in-memory.h"

#include "array-private.h"
#include "cell-table.h"
#include "cells.h"
#include "forms.h"
#include "graph-private.h"
#include "read-graph.h"
#include "table-private.h"

#include <math.h>

static const Format GRAPH_IN_MEMORY = {PREDSUB_FORMAT_AUTO, "a graph"};

static void hold(const Given *given, gboolean take) {
  PredsubArray *arrays[] = {given->pairs, given->values, given->names[0], given->names[1]};
  PredsubTable *tables[] = {given->table, given->edge_table, given->graph_table};
  for (gsize k = 0; k < G_N_ELEMENTS(arrays); k++) {
    if (arrays[k] && take) predsub_array_ref(arrays[k]);
    if (arrays[k] && !take) predsub_array_unref(arrays[k]);
  }
  for (gsize k = 0; k < G_N_ELEMENTS(tables); k++) {
    if (tables[k] && take) g_object_ref(tables[k]);
    if (tables[k] && !take) g_object_unref(tables[k]);
  }
}

void given_set(Given *to, Given from) {
  hold(&from, TRUE);
  hold(to, FALSE);
  *to = from;
}

static gboolean check_rows(PredsubTable *table, gint64 rows, GError **error) {
  for (guint k = 0; table && k < table->columns->len; k++)
    if (predsub_array_get_rows(table->columns->pdata[k]) != rows)
      return fail(error, PREDSUB_ERROR_USAGE, "the array %s is not a vector of %s",
                  quoted(predsub_array_get_name(table->columns->pdata[k]), -1).text,
                  counted(rows, "row", "rows").text);
  return TRUE;
}

/* Gives a notice if a column of ids holds doubles above 2^53. Not every integer of that size is
 * a double, so the ids may have been rounded before they got here. */
static void note_rounded(const Columns *columns, const ReadOptions *options) {
  const double exact_below = 9007199254740992.0;
  for (int role = ROLE_SOURCE; role <= ROLE_TARGET; role++) {
    int number = options->reading->column[role];
    const ColumnView *column =
        number > 0 && (guint)number <= columns->len ? columns_at(columns, (guint)number - 1) : NULL;
    for (gint64 row = 0; column && column->type == PREDSUB_ARRAY_FLOAT64 && row < column->rows;
         row++)
      if (column_number(column, row) > exact_below) {
        read_notice(options,
                    "column %d holds ids as floating-point numbers too large to be exact, so "
                    "different ones may have merged; load them as text",
                    number);
        return;
      }
  }
}

static PredsubGraph *read_columns(const Form *form, int first_number, const ReadOptions *options,
                                  GError **error) {
  static const char *const missing[] = {"NA", NULL};
  ReadOptions own = *options;
  own.header = columns_are_titled(form->columns) ? HEADER_YES : HEADER_NO;
  own.missing = (char **)missing;
  own.skip = 0;
  if (form->roles) own.columns = (char *)form->roles;
  g_auto(Source) source = {.format = format_of(options->format), .first_number = first_number};
  if (!source_is_table(&source) || (source.format && source.format->convert)) {
    fail(error, PREDSUB_ERROR_USAGE, "--format %s is for files", format_word(source.format));
    return NULL;
  }
  PredsubGraph *graph =
      source_open_columns(&source, form->columns, error) ? read_graph(&source, &own, error) : NULL;
  if (graph) note_rounded(form->columns, options);
  return graph;
}

/* Whether a cell joins a vertex to itself. Such cells are dropped, so they may be infinite. */
static gboolean is_loop(const Cells *cells, gint64 row, gint64 column, const ReadOptions *options) {
  return !options->bipartite &&
         (cells->row_names && cells->column_names
              ? strcmp(predsub_array_get_text(cells->row_names, row),
                       predsub_array_get_text(cells->column_names, column)) == 0
              : row == column);
}

static gboolean add_cell(Cells *cells, gint64 row, gint64 column, double value,
                         const ReadOptions *options, GError **error) {
  if (!isinf(value)) return cells_add(cells, row, column, value, error);
  return is_loop(cells, row, column, options) ||
         fail(error, PREDSUB_ERROR_DATA,
              "a matrix needs real and finite entries, and that in row %s, column %s is not finite",
              grouped(row + 1).text, grouped(column + 1).text);
}

/* Lists the cells of a dense matrix, row after row. */
static gboolean describe_dense(const Form *form, const ReadOptions *options, Described *described,
                               GError **error) {
  const Columns *columns = form->columns;
  g_auto(Cells) cells = {columns_rows(columns), columns->len, .entries.weighted = true};
  if (!graph_check_size((double)cells.rows, error)) return FALSE;
  cells.row_names = form->names[0] ? predsub_array_ref(form->names[0]) : NULL;
  cells.column_names = form->names[1] ? predsub_array_ref(form->names[1]) : NULL;
  for (gint64 row = 0; row < cells.rows; row++)
    for (guint k = 0; k < columns->len; k++) {
      double value = column_number(columns_at(columns, k), row);
      if (value != 0 && !add_cell(&cells, row, k, value, options, error)) return FALSE;
    }
  return cells_describe(&cells, options, described, error);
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
    if (!add_cell(&cells, places[2 * k], places[2 * k + 1], values ? values[k] : 1, options, error))
      return FALSE;
  return cells_describe(&cells, options, described, error);
}

static gboolean describe_graph(const Given *given, Described *described, GError **error) {
  static const char *const names[] = {"name", NULL};
  described->vertices = given->size[0];
  described->directed = given->directed;
  described->edges = predsub_array_ref(given->pairs);
  described->name_attributes = names;
  gint64 edges = predsub_array_get_rows(given->pairs);
  if (!check_rows(given->table, described->vertices, error) ||
      !check_rows(given->edge_table, edges, error) || !check_rows(given->graph_table, 1, error))
    return FALSE;
  if (given->table) array_list_put_all(described->vertex_attributes, given->table->columns);
  if (given->edge_table) array_list_put_all(described->edge_attributes, given->edge_table->columns);
  if (given->graph_table)
    array_list_put_all(described->graph_attributes, given->graph_table->columns);
  g_autoptr(PredsubArray) weights =
      given->values ? array_renamed(given->values, "weight", error) : NULL;
  if (weights) array_list_put(described->edge_attributes, weights);
  return weights || !given->values;
}

PredsubGraph *read_given(const Given *given, const ReadOptions *options, GError **error) {
  gboolean tabular = given->kind == GIVEN_TABLE || given->kind == GIVEN_FRAME;
  g_auto(Form) form = {0};
  if (tabular && (!check_rows(given->table, predsub_table_get_rows(given->table), error) ||
                  !form_decide(&form, given, options, error)))
    return NULL;
  gboolean matrix = given->kind == GIVEN_MATRIX || form.is_matrix;
  const char *flag = options->member           ? "member"
                     : options->sheet          ? "sheet"
                     : !matrix                 ? NULL
                     : read_time_flag(options) ? read_time_flag(options)
                     : options->layer          ? "layer"
                                               : NULL;
  if (flag) {
    fail(error, PREDSUB_ERROR_USAGE, "--%s does not apply to this kind of input", flag);
    return NULL;
  }
  if (tabular) note_unread(given->table, options);
  if (tabular && !matrix) {
    PredsubGraph *graph = read_columns(&form, given->first_number, options, error);
    if (graph && predsub_graph_get_vertex_count(graph) == 0 && given->table->unread->len > 0) {
      g_clear_object(&graph);
      fail(error, PREDSUB_ERROR_DATA, "no row has two ends");
    }
    if (!graph) blame_unread(given->table, error);
    return graph;
  }
  g_auto(Described) described;
  described_init(&described);
  described.first_number = given->first_number;
  described.any_names = described.in_memory = TRUE;
  options->reading->format = matrix ? format_of(PREDSUB_FORMAT_MATRIX) : &GRAPH_IN_MEMORY;
  gboolean done = tabular ? describe_dense(&form, options, &described, error)
                          : check_pairs(given, error) &&
                                (matrix ? describe_matrix(given, options, &described, error)
                                        : describe_graph(given, &described, error));
  return done ? described_to_graph(&described, options, error) : NULL;
}
