#include "label-order.h"

#include "cell-table.h"
#include "matrix-names.h"
#include "name-order.h"
#include "table-private.h"
#include "title-words.h"

gboolean labels_stand_up(PredsubTable **table, PredsubGraph *graph, GError **error) {
  GPtrArray *columns = predsub_table_get_columns(*table);
  if (predsub_table_get_rows(*table) != 1 || columns->len <= 2 ||
      columns->len != predsub_graph_get_vertex_count(graph))
    return TRUE;
  g_auto(TextList) list = {0};
  for (guint k = 0; k < columns->len; k++)
    if (!text_list_add(&list, predsub_array_get_text(columns->pdata[k], 0), -1, error))
      return FALSE;
  g_object_unref(*table);
  *table = predsub_table_new(NULL);
  return table_take_column(*table, text_list_finish(&list, "", error), error);
}

static gboolean rises(PredsubArray *column, gint64 first) {
  g_autoptr(PredsubArray) names = array_as_text(column, NULL);
  for (gint64 row = first + 1; names && row < predsub_array_get_rows(names); row++)
    if (name_compare(predsub_array_get_text(names, row - 1), predsub_array_get_text(names, row)) >=
        0)
      return FALSE;
  return names != NULL;
}

/* Whether the first cell of a column of text comes again, as a title does not. */
static gboolean top_recurs(PredsubArray *column) {
  for (gint64 row = 1; row < predsub_array_get_rows(column); row++)
    if (g_str_equal(predsub_array_get_text(column, row), predsub_array_get_text(column, 0)))
      return TRUE;
  return FALSE;
}

int32_t labels_first_in_order(PredsubTable *table, guint key, gint64 found, gint64 repeats,
                              PredsubGraph *graph) {
  GPtrArray *columns = predsub_table_get_columns(table);
  gint64 vertices = predsub_graph_get_vertex_count(graph),
         first = predsub_table_get_rows(table) - vertices;
  gboolean raw = table_is_raw(table);
  if (columns->len == 0 || vertices == 0 || first < 0 || first > raw || found == vertices ||
      predsub_graph_get_sides(graph))
    return -1;
  /* One row too many must be a header, and with just enough rows there must be none. */
  if (raw) {
    PredsubArray *column = columns->pdata[key];
    const char *top = predsub_array_get_text(column, 0);
    gboolean titled = !name_is_number(top, strlen(top)) && !top_recurs(column);
    if (first == 1 ? !titled
                   : titled && (is_title_of_key(top) || g_ascii_strcasecmp(top, "label") == 0))
      return -1;
  }
  if (!are_serial_numbers(predsub_graph_get_names(graph))) return -1;
  /* Ids from 0 are places in a list of nodes, as D3 has them. A column that matches a few vertices
   * many times is a class. */
  gboolean placed = graph_was_read_with(graph, "by_row") ||
                    g_str_equal(predsub_array_get_text(predsub_graph_get_names(graph), 0), "0");
  if (columns->len == 1 || (placed && (found == 0 || repeats > found))) return (int32_t)first;
  /* Rising numbers that miss some vertices may be an atlas's own, beside a matrix whose rows have
   * no numbers but ours. Or they are R's row names, which start at 1 where the vertices start at 0.
   */
  const char *title = raw ? predsub_array_get_text(columns->pdata[key], 0)
                          : predsub_array_get_name(columns->pdata[key]);
  gboolean row_names =
      key == 0 && (first == 1 || !raw) && (!*title || g_str_equal(title, "rownames"));
  return (row_names || graph_was_read_with(graph, "by_row")) && rises(columns->pdata[key], first)
             ? (int32_t)first
             : -1;
}
