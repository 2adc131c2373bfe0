#include "table-private.h"

#include "array-private.h"
#include "support.h"

G_DEFINE_FINAL_TYPE(PredsubTable, predsub_table, G_TYPE_OBJECT)

static void predsub_table_init(PredsubTable *self) {
  self->columns = array_list_new();
  self->unread = g_ptr_array_new_with_free_func(g_free);
}

static void predsub_table_finalize(GObject *object) {
  PredsubTable *self = PREDSUB_TABLE(object);
  g_ptr_array_unref(self->columns);
  g_ptr_array_unref(self->unread);
  g_clear_object(&self->graph);
  g_weak_ref_clear(&self->result);
  G_OBJECT_CLASS(predsub_table_parent_class)->finalize(object);
}

static void predsub_table_class_init(PredsubTableClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = predsub_table_finalize;
}

PredsubTable *predsub_table_new(PredsubGraph *graph) {
  g_return_val_if_fail(graph == NULL || PREDSUB_IS_GRAPH(graph), NULL);
  PredsubTable *self = g_object_new(PREDSUB_TYPE_TABLE, NULL);
  g_set_object(&self->graph, graph);
  return self;
}

PredsubTable *table_of_arrays(GPtrArray *columns) {
  PredsubTable *self = predsub_table_new(NULL);
  for (guint k = 0; columns && k < columns->len; k++)
    g_ptr_array_add(self->columns, predsub_array_ref(columns->pdata[k]));
  return self;
}

gboolean predsub_table_add_column(PredsubTable *self, PredsubArray *column, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_TABLE(self), FALSE);
  g_return_val_if_fail(column != NULL, FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  gint64 rows = predsub_array_get_rows(column);
  if ((self->graph || self->columns->len > 0) && rows != predsub_table_get_rows(self))
    return fail(error, PREDSUB_ERROR_USAGE, "the column %s has %s, and the table has %s",
                quoted(predsub_array_get_name(column), -1).text, counted(rows, "row", "rows").text,
                grouped(predsub_table_get_rows(self)).text);
  g_ptr_array_add(self->columns, predsub_array_ref(column));
  return TRUE;
}

GPtrArray *predsub_table_get_columns(PredsubTable *self) {
  g_return_val_if_fail(PREDSUB_IS_TABLE(self), NULL);
  return self->columns;
}

gint64 predsub_table_get_rows(PredsubTable *self) {
  g_return_val_if_fail(PREDSUB_IS_TABLE(self), 0);
  if (self->graph) return predsub_graph_get_vertex_count(self->graph);
  return self->columns->len > 0 ? predsub_array_get_rows(self->columns->pdata[0]) : 0;
}

PredsubGraph *predsub_table_get_graph(PredsubTable *self) {
  g_return_val_if_fail(PREDSUB_IS_TABLE(self), NULL);
  return self->graph;
}
