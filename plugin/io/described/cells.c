#include "cells.h"

#include "array-private.h"
#include "graph-private.h"
#include "margins.h"
#include "matrix-names.h"

#include <math.h>

gboolean cells_add(Cells *cells, int64_t row, int64_t column, double value, GError **error) {
  cells->missing += isnan(value) && row != column;
  PsEdges *list = isnan(value) ? &cells->gaps : &cells->entries;
  return value == 0 ||
         check_status(ps_edges_add(list, (int32_t)row, (int32_t)column, value), error);
}

void cells_clear(Cells *cells) {
  ps_edges_clear(&cells->entries);
  ps_edges_clear(&cells->gaps);
  g_clear_pointer(&cells->row_names, predsub_array_unref);
  g_clear_pointer(&cells->column_names, predsub_array_unref);
}

/* Appends the `count` names or, if `names` is NULL, the numbers from `first` on. */
static gboolean add_names(TextList *list, PredsubArray *names, int64_t count, int first,
                          GError **error) {
  for (int64_t k = 0; k < count; k++)
    if (!(names ? text_list_add(list, predsub_array_get_text(names, k), -1, error)
                : text_list_add_number(list, first + k, error)))
      return FALSE;
  return TRUE;
}

/* Adds the triangle that a symmetric matrix left out. */
static gboolean add_other_half(Cells *cells, GError **error) {
  const PsEdges *entries = &cells->entries;
  for (int64_t k = 0, listed = cells->half ? entries->count : 0; k < listed; k++)
    if (entries->ends[2 * k] != entries->ends[2 * k + 1] &&
        !cells_add(cells, entries->ends[2 * k + 1], entries->ends[2 * k],
                   entries->weighted ? entries->weights[k] : 1, error))
      return FALSE;
  return TRUE;
}

/* Lists the entries, the gaps, and a 0 in the last cell, which tells the matrix's shape. */
static gboolean list_cells(const Cells *cells, PredsubTable *table, GError **error) {
  const PsEdges *entries = &cells->entries;
  int64_t listed = entries->count + cells->gaps.count,
          count = listed + (cells->rows * cells->columns > 0);
  for (int end = 0; end < 2; end++) {
    int32_t *places = ps_alloc(count, sizeof(int32_t));
    for (int64_t k = 0; places && k < count; k++)
      places[k] = k < entries->count ? entries->ends[2 * k + end]
                  : k < listed       ? cells->gaps.ends[2 * (k - entries->count) + end]
                                     : (int32_t)(end ? cells->columns : cells->rows) - 1;
    if (!table_take_column(
            table, array_take(end ? "column" : "row", PREDSUB_ARRAY_INT32, count, 0, places, error),
            error))
      return FALSE;
  }
  double *values = ps_alloc(count, sizeof(double));
  for (int64_t k = 0; values && k < count; k++)
    values[k] = k >= listed           ? 0
                : k >= entries->count ? NAN
                : entries->weighted   ? entries->weights[k]
                                      : 1;
  return table_take_column(
      table, array_take("value", PREDSUB_ARRAY_FLOAT64, count, 0, values, error), error);
}

/* Describes a two-mode graph. The rows are the first vertices, and the columns follow them. */
static gboolean describe_sides(Cells *cells, Described *described, GError **error) {
  PsEdges *entries = &cells->entries;
  g_auto(TextList) names = {0};
  described->vertices = cells->rows + cells->columns;
  described->left = cells->rows;
  if (!graph_check_size((double)described->vertices, error)) return FALSE;
  if (!add_other_half(cells, error)) return FALSE; /* (i, j) and (j, i) are different edges here */
  for (int64_t k = 0; k < entries->count; k++) entries->ends[2 * k + 1] += (int32_t)cells->rows;
  PredsubArray *all =
      add_names(&names, cells->row_names, cells->rows, described->first_number, error) &&
              add_names(&names, cells->column_names, cells->columns, described->first_number, error)
          ? text_list_finish(&names, "name", error)
          : NULL;
  if (all) g_ptr_array_add(described->vertex_attributes, all);
  return all != NULL;
}

/* Describes a graph in which the rows and the columns are the same vertices. */
static gboolean describe_one_mode(Cells *cells, const ReadOptions *options, Described *described,
                                  GError **error) {
  g_autoptr(PredsubArray) names = NULL;
  if (cells->row_names && cells->column_names) {
    if (!(names = matrix_match_names(cells, options, error))) return FALSE;
  } else if (cells->rows != cells->columns) {
    return fail_not_square(cells, error);
  } else if (cells->row_names || cells->column_names) {
    PredsubArray *given = cells->row_names ? cells->row_names : cells->column_names;
    if (!(names = predsub_array_new("name", PREDSUB_ARRAY_TEXT, cells->rows, 0,
                                    predsub_array_get_bytes(given), error)))
      return FALSE;
  }
  described->vertices = names ? predsub_array_get_rows(names) : cells->rows;
  described->directed = !cells->half;
  if (names) array_list_put(described->vertex_attributes, names);
  return graph_check_size((double)described->vertices, error);
}

gboolean cells_describe(Cells *cells, const ReadOptions *options, Described *described,
                        GError **error) {
  if (options->wants_matrix)
    return add_other_half(cells, error) &&
           list_cells(cells, described->cells = predsub_table_new(NULL), error);
  described->matrix = TRUE;
  if (!margins_drop(cells, options, error)) return FALSE;
  options->reading->by_row = (!cells->row_names || are_serial_numbers(cells->row_names)) &&
                             (!cells->column_names || are_serial_numbers(cells->column_names));
  if (cells->missing > 0)
    read_notice(options, "took %s, such as NA, for no edge",
                counted(cells->missing, "missing cell", "missing cells").text);
  return (options->bipartite ? describe_sides(cells, described, error)
                             : describe_one_mode(cells, options, described, error)) &&
         described_take_edges(described, &cells->entries, error);
}
