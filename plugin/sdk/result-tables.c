/* The tables of a result, by name. */
#include "array-private.h"
#include "result-private.h"
#include "support.h"
#include "table-private.h"

static const char *main_name(PredsubResult *self) {
  return self->main_name ? self->main_name : self->graph ? "vertices" : "rows";
}

void predsub_result_add_table(PredsubResult *self, const char *name, PredsubTable *table) {
  g_return_if_fail(PREDSUB_IS_RESULT(self));
  g_return_if_fail(name != NULL);
  g_return_if_fail(table == NULL || PREDSUB_IS_TABLE(table));
  char *copy = g_utf8_make_valid(name, -1);
  if (!table) {
    g_free(self->main_name);
    self->main_name = copy;
    return;
  }
  if (!g_hash_table_contains(self->tables, copy))
    g_ptr_array_add(self->table_names, g_strdup(copy));
  g_hash_table_insert(self->tables, copy, g_object_ref(table));
}

char **predsub_result_list_tables(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  g_autoptr(GStrvBuilder) names = g_strv_builder_new();
  g_strv_builder_add(names, main_name(self));
  for (guint k = 0; k < self->table_names->len; k++)
    if (!g_str_equal(self->table_names->pdata[k], main_name(self)))
      g_strv_builder_add(names, self->table_names->pdata[k]);
  return g_strv_builder_end(names);
}

PredsubTable *table_of_vertices(PredsubGraph *graph, GPtrArray *columns, gboolean all,
                                GError **error) {
  g_autoptr(PredsubTable) table = predsub_table_new(graph);
  if (!table_take_column(table, array_renamed(predsub_graph_get_names(graph), "name", error),
                         error))
    return NULL;
  for (guint k = 0; columns && k < columns->len; k++)
    if (!predsub_table_add_column(table, columns->pdata[k], error)) return NULL;
  GPtrArray *inputs = all ? predsub_graph_get_attributes(graph) : predsub_graph_get_labels(graph);
  g_autoptr(GPtrArray) added = g_ptr_array_new();
  for (guint k = 0; k < inputs->len; k++) {
    PredsubArray *twin = table_find_column(table, predsub_array_get_name(inputs->pdata[k]));
    /* An attribute may repeat a column, as the one that named the vertices does. */
    g_autoptr(PredsubArray) own = !all || !twin ? NULL
                                  : predsub_array_get_text(twin, 0)
                                      ? array_as_text(inputs->pdata[k], NULL)
                                      : predsub_array_ref(inputs->pdata[k]);
    if (!own || !g_bytes_equal(predsub_array_get_bytes(twin), predsub_array_get_bytes(own)))
      g_ptr_array_add(added, inputs->pdata[k]);
  }
  return table_add_inputs(table, added, NULL, error) ? g_steal_pointer(&table) : NULL;
}

PredsubTable *result_main_table(PredsubResult *self, GError **error) {
  if (!result_check(self, error)) return NULL;
  return self->graph ? table_of_vertices(self->graph, self->columns,
                                         self->output == PREDSUB_OUTPUT_GRAPH, error)
                     : table_of_arrays(self->columns);
}

/* The main table with its rows as the array "order" lists them. */
static PredsubTable *ordered_main_table(PredsubResult *self, GError **error) {
  g_autoptr(PredsubTable) table = result_main_table(self, error);
  PredsubArray *order = array_list_find(self->arrays, "order");
  if (!table || !order || predsub_array_get_element_type(order) != PREDSUB_ARRAY_INT32)
    return g_steal_pointer(&table);
  g_autoptr(PredsubTable) ordered = predsub_table_new(NULL);
  for (guint k = 0; k < table->columns->len; k++) {
    PredsubArray *column = table->columns->pdata[k];
    if (!table_take_column(ordered,
                           array_select(column, predsub_array_get_name(column), array_data(order),
                                        predsub_table_get_rows(table), error),
                           error))
      return NULL;
  }
  return g_steal_pointer(&ordered);
}

PredsubTable *predsub_result_get_table(PredsubResult *self, const char *name, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  g_return_val_if_fail(name != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  PredsubTable *table = g_hash_table_lookup(self->tables, name);
  if (g_str_equal(name, main_name(self))) {
    if (!(table = ordered_main_table(self, error))) return NULL;
    table->threads = self->threads;
  } else if (table) {
    g_object_ref(table);
  }
  if (table) {
    g_weak_ref_set(&table->result, self);
    return table;
  }
  g_auto(GStrv) names = predsub_result_list_tables(self);
  g_autofree char *list = g_strjoinv(", ", names);
  fail(error, PREDSUB_ERROR_USAGE, "the result has no table %s; it has %s", quoted(name, -1).text,
       list);
  return NULL;
}
