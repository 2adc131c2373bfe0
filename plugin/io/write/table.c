#include "writers.h"

#include "array-private.h"
#include "graph-private.h"
#include "result-private.h"
#include "support.h"

static void clear_column(gpointer data) {
  Column *column = data;
  g_free(column->title);
  predsub_array_unref(column->array);
}

void table_init(Table *table, gint64 rows) {
  *table = (Table){g_array_new(FALSE, FALSE, sizeof(Column)), rows, NULL};
  g_array_set_clear_func(table->columns, clear_column);
}

void table_clear(Table *table) { g_clear_pointer(&table->columns, g_array_unref); }

static gboolean has_title(const Table *table, const char *title) {
  for (guint k = 0; k < table->columns->len; k++)
    if (strcmp(table_column(table, k)->title, title) == 0) return TRUE;
  return FALSE;
}

static char *unused_title(const Table *table, const char *wish) {
  GString *title = g_string_new(wish);
  while (has_title(table, title->str)) g_string_append(title, "_input");
  return g_string_free(title, FALSE);
}

void table_add(Table *table, PredsubArray *array, const char *title) {
  int width = MAX(1, predsub_array_get_columns(array));
  const double *reals =
      predsub_array_get_element_type(array) == PREDSUB_ARRAY_FLOAT64 ? array_data(array) : NULL;
  for (int k = 0; k < width; k++) {
    g_autofree char *wish = title ? g_strdup(title) : array_column_name(array, k);
    Column column = {
        unused_title(table, wish),     predsub_array_ref(array), k, reals ? reals + k : NULL, width,
        predsub_array_is_single(array)};
    g_array_append_val(table->columns, column);
  }
}

void table_add_all(Table *table, GPtrArray *arrays) {
  for (guint k = 0; k < arrays->len; k++) table_add(table, arrays->pdata[k], NULL);
}

static gboolean same_text(PredsubArray *a, PredsubArray *b) {
  return g_bytes_equal(predsub_array_get_bytes(a), predsub_array_get_bytes(b));
}

/* Adds the attributes of the vertices, but for one that a column of the table repeats. */
static void add_attributes(Table *table, PredsubGraph *graph, guint own_columns) {
  for (guint k = 0; k < graph->vertex_attributes->len; k++) {
    PredsubArray *attribute = graph->vertex_attributes->pdata[k];
    gboolean repeats = FALSE;
    for (guint j = 0; j < own_columns; j++)
      repeats |= strcmp(table_column(table, j)->title, predsub_array_get_name(attribute)) == 0 &&
                 same_text(table_column(table, j)->array, attribute);
    if (!repeats) table_add(table, attribute, NULL);
  }
}

void table_of_result(Table *table, PredsubResult *result) {
  table_init(table, result_row_count(result));
  table->order = array_list_find(result->arrays, "order");
  if (result->graph) table_add(table, result->graph->names, "name");
  table_add_all(table, result->columns);
  if (result->graph && result->output != PREDSUB_OUTPUT_GRAPH)
    table_add_all(table, result->graph->labels);
  else if (result->graph)
    add_attributes(table, result->graph, table->columns->len);
}

gboolean attributed_of_result(Attributed *graph, PredsubResult *result, const char *names_title,
                              GError **error) {
  PredsubGraph *source = result->graph;
  g_autoptr(PredsubArray) weights = NULL;
  *graph = (Attributed){source->names,
                        source->file_edges ? predsub_array_ref(source->file_edges)
                                           : predsub_graph_list_edges(source, &weights, error),
                        .directed = source->file_edges ? source->file_directed
                                                       : predsub_graph_is_directed(source)};
  if (!graph->edges) return FALSE;
  table_init(&graph->vertex_table, result_row_count(result));
  table_add(&graph->vertex_table, source->names, names_title);
  /* Readers take an attribute "name" for the names, so in a graph alone no other may have it. */
  gboolean alone = is_graph_alone(result);
  if (alone && strcmp(names_title, "name") != 0 &&
      array_list_find(source->vertex_attributes, "name"))
    table_add(&graph->vertex_table, source->names, "name");
  table_add_all(&graph->vertex_table, result->columns);
  add_attributes(&graph->vertex_table, source, alone ? graph->vertex_table.columns->len : 1);
  graph->repeats = predsub_array_get_rows(graph->edges) > predsub_graph_get_edge_count(source);
  table_init(&graph->edge_table, predsub_array_get_rows(graph->edges));
  table_add_all(&graph->edge_table, source->edge_attributes);
  if (weights) table_add(&graph->edge_table, weights, NULL);
  table_init(&graph->graph_table, 1);
  table_add_all(&graph->graph_table, source->graph_attributes);
  return TRUE;
}

void attributed_clear(Attributed *graph) {
  g_clear_pointer(&graph->edges, predsub_array_unref);
  table_clear(&graph->vertex_table);
  table_clear(&graph->edge_table);
  table_clear(&graph->graph_table);
}
