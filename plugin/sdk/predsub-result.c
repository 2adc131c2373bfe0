#include "result-private.h"

#include "array-private.h"
#include "support.h"

#include <json-glib/json-glib.h>
#include <math.h>

G_DEFINE_FINAL_TYPE(PredsubResult, predsub_result, G_TYPE_OBJECT)

static void predsub_result_init(PredsubResult *self) {
  self->output = PREDSUB_OUTPUT_ROWS;
  self->columns = array_list_new();
  self->table_names = g_ptr_array_new_with_free_func(g_free);
  self->tables = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
  self->arrays = array_list_new();
  self->keys = g_ptr_array_new_with_free_func(g_free);
  self->values =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_variant_unref);
  self->warnings = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  self->text = g_strdup("");
}

static void predsub_result_finalize(GObject *object) {
  PredsubResult *self = PREDSUB_RESULT(object);
  g_clear_object(&self->graph);
  g_clear_object(&self->model);
  g_clear_object(&self->second);
  g_ptr_array_unref(self->columns);
  g_free(self->main_name);
  g_ptr_array_unref(self->table_names);
  g_hash_table_unref(self->tables);
  g_ptr_array_unref(self->arrays);
  g_ptr_array_unref(self->keys);
  g_hash_table_unref(self->values);
  g_ptr_array_unref(self->warnings);
  g_free(self->text);
  G_OBJECT_CLASS(predsub_result_parent_class)->finalize(object);
}

static void predsub_result_class_init(PredsubResultClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = predsub_result_finalize;
}

PredsubOutput predsub_result_get_output(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), PREDSUB_OUTPUT_ROWS);
  return self->output;
}

PredsubGraph *predsub_result_get_graph(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  return self->graph;
}

PredsubModel *predsub_result_get_model(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  return self->model;
}

void predsub_result_set_model(PredsubResult *self, PredsubModel *model) {
  g_return_if_fail(PREDSUB_IS_RESULT(self));
  g_return_if_fail(model == NULL || PREDSUB_IS_MODEL(model));
  g_set_object(&self->model, model);
}

GPtrArray *predsub_result_get_columns(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  return self->columns;
}

GPtrArray *predsub_result_get_arrays(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  return self->arrays;
}

PredsubArray *predsub_result_find_array(PredsubResult *self, const char *name) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  PredsubArray *column = array_list_find(self->columns, name);
  return column ? column : array_list_find(self->arrays, name);
}

const char *predsub_result_get_text(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  return self->text;
}

const char *const *predsub_result_get_warnings(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  return (const char *const *)self->warnings->pdata;
}

void predsub_result_set_graph(PredsubResult *self, PredsubGraph *graph) {
  g_return_if_fail(PREDSUB_IS_RESULT(self));
  g_return_if_fail(graph == NULL || PREDSUB_IS_GRAPH(graph));
  g_set_object(&self->graph, graph);
}

void predsub_result_add_column(PredsubResult *self, PredsubArray *column) {
  g_return_if_fail(PREDSUB_IS_RESULT(self));
  g_return_if_fail(column != NULL);
  array_list_put(self->columns, column);
}

void predsub_result_add_array(PredsubResult *self, PredsubArray *array) {
  g_return_if_fail(PREDSUB_IS_RESULT(self));
  g_return_if_fail(array != NULL);
  array_list_put(self->arrays, array);
}

void predsub_result_set_value(PredsubResult *self, const char *key, GVariant *value) {
  g_return_if_fail(PREDSUB_IS_RESULT(self));
  g_return_if_fail(key != NULL);
  g_return_if_fail(value != NULL);
  if (g_hash_table_insert(self->values, g_strdup(key), g_variant_ref_sink(value)))
    g_ptr_array_add(self->keys, g_strdup(key));
}

void predsub_result_set_text(PredsubResult *self, const char *text) {
  g_return_if_fail(PREDSUB_IS_RESULT(self));
  g_return_if_fail(text != NULL);
  char *copy = g_utf8_make_valid(text, -1);
  g_free(self->text);
  self->text = copy;
}

void predsub_result_add_warning(PredsubResult *self, const char *warning) {
  g_return_if_fail(PREDSUB_IS_RESULT(self));
  g_return_if_fail(warning != NULL);
  g_ptr_array_add(self->warnings, g_utf8_make_valid(warning, -1));
}

gint64 result_row_count(PredsubResult *self) {
  if (self->graph) return predsub_graph_get_vertex_count(self->graph);
  return self->columns->len > 0 ? predsub_array_get_rows(self->columns->pdata[0]) : 0;
}

gboolean result_add_sides(PredsubResult *self, gboolean even_alone, GError **error) {
  PredsubArray *sides = self->graph ? predsub_graph_get_sides(self->graph) : NULL;
  if (!sides || array_list_find(self->columns, "side") || (self->columns->len == 0 && !even_alone))
    return TRUE;
  PredsubArray *column = column_of_sides(self->graph, error);
  if (column) g_ptr_array_insert(self->columns, 0, column);
  return column != NULL;
}

gboolean result_check(PredsubResult *self, GError **error) {
  gint64 rows = result_row_count(self);
  if (!self->graph && self->output != PREDSUB_OUTPUT_ROWS)
    return fail(error, PREDSUB_ERROR_FAILED, "the operation gave its result no graph");
  for (guint k = 0; k < self->columns->len; k++)
    if (predsub_array_get_rows(self->columns->pdata[k]) != rows)
      return fail(error, PREDSUB_ERROR_FAILED, "the result's column '%s' does not have %s",
                  predsub_array_get_name(self->columns->pdata[k]),
                  counted(rows, "row", "rows").text);
  PredsubArray *order = array_list_find(self->arrays, "order");
  for (gint64 k = 0; order && k < rows; k++) {
    double row = predsub_array_get_number(order, k, 0);
    if (!(row >= 0 && row < (double)rows))
      return fail(error, PREDSUB_ERROR_FAILED, "the result's order does not list its rows");
  }
  return TRUE;
}

/* JSON has no NaN or infinity. */
static void null_non_finite(JsonNode *node) {
  if (JSON_NODE_HOLDS_VALUE(node)) {
    if (json_node_get_value_type(node) == G_TYPE_DOUBLE && !isfinite(json_node_get_double(node)))
      json_node_init_null(node);
  } else if (!JSON_NODE_HOLDS_NULL(node)) {
    g_autoptr(GList) children = JSON_NODE_HOLDS_ARRAY(node)
                                    ? json_array_get_elements(json_node_get_array(node))
                                    : json_object_get_values(json_node_get_object(node));
    for (GList *child = children; child; child = child->next) null_non_finite(child->data);
  }
}

GVariant *predsub_result_get_summary(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  GVariantBuilder builder;
  g_variant_builder_init(&builder, G_VARIANT_TYPE_VARDICT);
  for (guint k = 0; k < self->keys->len; k++)
    g_variant_builder_add(&builder, "{sv}", self->keys->pdata[k],
                          g_hash_table_lookup(self->values, self->keys->pdata[k]));
  g_variant_builder_add(&builder, "{sv}", "warnings",
                        g_variant_new_strv(predsub_result_get_warnings(self), -1));
  g_variant_builder_add_parsed(&builder, "{'seconds', <{'read': %d, 'compute': %d, 'write': %d}>}",
                               self->read_seconds, self->compute_seconds, self->write_seconds);
  return g_variant_ref_sink(g_variant_builder_end(&builder));
}

char *predsub_result_to_json(PredsubResult *self) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), NULL);
  g_autoptr(GVariant) summary = predsub_result_get_summary(self);
  g_autoptr(JsonNode) node = json_gvariant_serialize(summary);
  null_non_finite(node);
  return json_to_string(node, FALSE);
}
