#include "tables.h"

#include "arrays.h"
#include "number-format.h"
#include "phrases.h"

#include <math.h>

gboolean table_take_column(PredsubTable *table, PredsubArray *column, GError **error) {
  g_autoptr(PredsubArray) own = column;
  return own && predsub_table_add_column(table, own, error);
}

PredsubArray *table_find_column(PredsubTable *table, const char *name) {
  GPtrArray *columns = predsub_table_get_columns(table);
  for (guint k = 0; k < columns->len; k++)
    if (g_str_equal(predsub_array_get_name(columns->pdata[k]), name)) return columns->pdata[k];
  return NULL;
}

/* Whether a column has that name, or is a matrix whose columns, such as x1 and x2, include it. */
static gboolean is_taken(PredsubTable *table, const char *name) {
  gsize stem = strlen(name);
  while (stem > 0 && g_ascii_isdigit(name[stem - 1])) stem--;
  g_autofree char *start = g_strndup(name, stem);
  PredsubArray *matrix = table_find_column(table, start);
  gint64 number = g_ascii_strtoll(name + stem, NULL, 10);
  return table_find_column(table, name) ||
         (matrix && number >= 1 && number <= predsub_array_get_columns(matrix));
}

gboolean table_add_inputs(PredsubTable *table, GPtrArray *arrays, const int32_t *vertices,
                          GError **error) {
  for (guint k = 0; k < arrays->len; k++) {
    PredsubArray *array = arrays->pdata[k];
    g_autoptr(GString) title = g_string_new(predsub_array_get_name(array));
    while (is_taken(table, title->str)) g_string_append(title, "_input");
    if (!table_take_column(table,
                           vertices ? array_select(array, title->str, vertices,
                                                   predsub_table_get_rows(table), error)
                                    : array_renamed(array, title->str, error),
                           error))
      return FALSE;
  }
  return TRUE;
}

gboolean table_has_titles(PredsubTable *table) {
  GPtrArray *columns = predsub_table_get_columns(table);
  for (guint k = 0; k < columns->len; k++)
    if (*predsub_array_get_name(columns->pdata[k])) return TRUE;
  return FALSE;
}

/* Row -1 has the titles. */
static char *cell_text(PredsubArray *column, gint64 row) {
  const char *text = row < 0 ? predsub_array_get_name(column) : predsub_array_get_text(column, row);
  double number = predsub_array_get_number(column, row, 0);
  char digits[NUMBER_ROOM];
  return text ? g_strdup(text)
              : g_strndup(digits, isfinite(number) ? (gsize)number_format(number, digits) : 0);
}

GPtrArray *table_list_rows(PredsubTable *table) {
  GPtrArray *rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev),
            *columns = predsub_table_get_columns(table);
  for (gint64 row = table_has_titles(table) ? -1 : 0; row < predsub_table_get_rows(table); row++) {
    char **cells = g_new0(char *, columns->len + 1);
    for (guint k = 0; k < columns->len; k++) cells[k] = cell_text(columns->pdata[k], row);
    for (guint k = columns->len; k > 1 && !*cells[k - 1]; k--)
      g_clear_pointer(&cells[k - 1], g_free);
    g_ptr_array_add(rows, cells);
  }
  return rows;
}

PredsubArray *column_of_sides(PredsubGraph *graph, GError **error) {
  g_auto(TextList) words = {0};
  const guint8 *right = array_data(predsub_graph_get_sides(graph));
  for (gint64 vertex = 0; vertex < predsub_graph_get_vertex_count(graph); vertex++)
    if (!text_list_add(&words, side_word(right[vertex]), -1, error)) return NULL;
  return text_list_finish(&words, "side", error);
}
