#include "released.h"

#include "array-private.h"
#include "result-private.h"
#include "support.h"

PredsubResult *predsub_result_get_second(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  return self->second;
}

PredsubResult *predsub_result_add_second(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  g_clear_object(&self->second);
  return self->second = g_object_new(PREDSUB_TYPE_RESULT, NULL);
}

/* A second result of vertices has only the columns between their names and their labels. */
static void fill_second(PredsubResult *second, PredsubTable *table) {
  GPtrArray *columns = predsub_table_get_columns(table);
  PredsubGraph *graph = predsub_table_get_graph(table);
  guint first = graph ? 1 + (predsub_graph_get_sides(graph) != NULL) : 0,
        labels = graph ? predsub_graph_get_labels(graph)->len : 0;
  predsub_result_set_graph(second, graph);
  for (guint k = first; k + labels < columns->len; k++)
    array_list_put(second->columns, columns->pdata[k]);
}

gboolean released_link_second(PredsubOperation *operation, PredsubResult *result, GError **error) {
  if (result->second && result->table_names->len == 0) {
    g_autoptr(PredsubTable) table = result_main_table(result->second, error);
    if (!table) return FALSE;
    predsub_result_add_table(result, "second", table);
  }
  /* Without such an option, kept edges come with the table of the vertices that they refer to. */
  gboolean kept = array_list_find(result->arrays, "kept_ends") != NULL;
  PredsubTable *chosen = NULL;
  for (const PredsubTableInfo *info = PREDSUB_OPERATION_GET_CLASS(operation)->tables;
       info && info->name; info++) {
    PredsubTable *table = g_hash_table_lookup(result->tables, info->name);
    gboolean asked = info->option && (predsub_operation_get_option_flags(operation, info->option) &
                                      PREDSUB_OPTION_OUTPUT);
    if (table && (asked || (kept && !chosen && predsub_table_get_graph(table)))) chosen = table;
  }
  if (chosen && !result->second) fill_second(predsub_result_add_second(result), chosen);
  if (result->second) result->second->threads = result->threads;
  return TRUE;
}

char **released_rows_of_table(PredsubTable *table) {
  g_autoptr(GPtrArray) rows = table_list_rows(table);
  char **lines = g_new0(char *, rows->len + 1);
  for (guint row = 0; row < rows->len; row++) {
    for (char **cell = rows->pdata[row]; *cell; cell++) g_strdelimit(*cell, "\t\n", ' ');
    lines[row] = g_strjoinv("\t", rows->pdata[row]);
  }
  return lines;
}

PredsubTable *released_table_of_rows(char **rows, GError **error) {
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
  guint widest = 1, narrowest = G_MAXUINT;
  for (char **row = rows; *row; row++) {
    char **own = g_strsplit(*row, "\t", -1);
    g_ptr_array_add(cells, own);
    widest = MAX(widest, g_strv_length(own));
    if (row > rows) narrowest = MIN(narrowest, g_strv_length(own));
  }
  /* R writes no title above the rows' names, so its first row is one field short. */
  gboolean shifted = cells->len > 0 && narrowest == g_strv_length(cells->pdata[0]) + 1;
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  for (guint column = 0; column < widest; column++) {
    g_auto(TextList) texts = {0};
    for (guint row = 0; row < cells->len; row++) {
      char **own = cells->pdata[row];
      int field = (int)column - (row == 0 && shifted);
      if (!text_list_add(&texts, field >= 0 && (guint)field < g_strv_length(own) ? own[field] : "",
                         -1, error))
        return NULL;
    }
    if (!table_take_column(table, text_list_finish(&texts, "", error), error)) return NULL;
  }
  return g_steal_pointer(&table);
}
