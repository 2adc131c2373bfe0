#include "predsub-igraph.h"

#include "array-private.h"
#include "graph-private.h"
#include "igraph-compat.h"
#include "support.h"
#include "table-private.h"

static gboolean has_attributes(const IgraphScope *scope, const igraph_t *graph) {
  return scope->host_table == &igraph_cattribute_table && graph->attr;
}

static gboolean fail_no_table(GError **error) {
  return fail(error, PREDSUB_ERROR_USAGE,
              "the graph cannot hold attributes; call "
              "igraph_set_attribute_table(&igraph_cattribute_table) before making it");
}

/* An igraph graph's edges, and its attributes by igraph_attribute_elemtype_t. */
typedef struct {
  PredsubArray *edges;
  PredsubTable *tables[3];
} Parts;

static void parts_clear(Parts *parts) {
  g_clear_pointer(&parts->edges, predsub_array_unref);
  for (int kind = 0; kind < 3; kind++) g_clear_object(&parts->tables[kind]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Parts, parts_clear)

static gboolean copy_parts(Parts *parts, const igraph_t *graph, GError **error) {
  g_auto(IgraphScope) scope;
  igraph_scope_enter(&scope);
  if (!graph_check_size((double)igraph_vcount(graph), error)) return FALSE;
  for (igraph_attribute_elemtype_t kind = 0; kind < 3; kind++) {
    parts->tables[kind] = predsub_table_new(NULL);
    if (has_attributes(&scope, graph) &&
        !compat_get_attributes(&scope, graph, kind, NULL, parts->tables[kind]->columns, error))
      return FALSE;
  }
  return (parts->edges = compat_edges(graph, error)) != NULL;
}

gboolean predsub_reader_set_igraph(PredsubReader *self, const igraph_t *graph, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_READER(self), FALSE);
  g_return_val_if_fail(graph != NULL, FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  g_auto(Parts) parts = {0};
  if (!copy_parts(&parts, graph, error)) return FALSE;
  predsub_reader_set_graph(self, igraph_vcount(graph), parts.edges, igraph_is_directed(graph),
                           parts.tables[IGRAPH_ATTRIBUTE_VERTEX],
                           parts.tables[IGRAPH_ATTRIBUTE_EDGE],
                           parts.tables[IGRAPH_ATTRIBUTE_GRAPH], 0);
  return TRUE;
}

PredsubGraph *predsub_graph_new_from_igraph(const igraph_t *graph, const char *weights,
                                            gboolean directed, GError **error) {
  g_return_val_if_fail(graph != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  g_auto(Parts) parts = {0};
  if (directed && !igraph_is_directed(graph)) {
    fail(error, PREDSUB_ERROR_DATA, "the graph is undirected, so it cannot be taken as directed");
    return NULL;
  }
  if (!copy_parts(&parts, graph, error)) return NULL;
  PredsubArray *given = table_find_column(parts.tables[IGRAPH_ATTRIBUTE_VERTEX], "name"),
               *values =
                   weights ? table_find_column(parts.tables[IGRAPH_ATTRIBUTE_EDGE], weights) : NULL;
  if (weights && !values) {
    fail(error, PREDSUB_ERROR_DATA, "the graph has no edge attribute %s", quoted(weights, -1).text);
    return NULL;
  }
  g_autoptr(PredsubArray) names = given ? array_as_text(given, error) : NULL;
  PredsubGraph *copy = names || !given ? predsub_graph_new(igraph_vcount(graph), parts.edges,
                                                           values, names, directed, error)
                                       : NULL;
  if (!copy) return NULL;
  if (!directed && igraph_is_directed(graph))
    graph_add_notice(copy, "ignored the direction of the arcs");
  array_list_put_all(copy->vertex_attributes, parts.tables[IGRAPH_ATTRIBUTE_VERTEX]->columns);
  array_list_put_all(copy->edge_attributes, parts.tables[IGRAPH_ATTRIBUTE_EDGE]->columns);
  array_list_put_all(copy->graph_attributes, parts.tables[IGRAPH_ATTRIBUTE_GRAPH]->columns);
  copy->file_edges = g_steal_pointer(&parts.edges);
  copy->file_directed = igraph_is_directed(graph);
  return copy;
}

/* Sets an attribute from each column of an array. */
static gboolean set_attributes(IgraphScope *scope, igraph_t *graph,
                               igraph_attribute_elemtype_t kind, PredsubArray *array,
                               GError **error) {
  for (int column = 0; column < MAX(1, predsub_array_get_columns(array)); column++) {
    g_autofree char *name = array_column_name(array, column);
    if (!compat_set_attribute(scope, graph, kind, name, array, column, error)) return FALSE;
  }
  return TRUE;
}

gboolean predsub_graph_to_igraph(PredsubGraph *self, igraph_t *graph, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_GRAPH(self), FALSE);
  g_return_val_if_fail(graph != NULL, FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  g_auto(Parts) parts = {0};
  gboolean directed = FALSE;
  parts.edges = predsub_graph_to_tables(
      self, NULL, &directed, &parts.tables[IGRAPH_ATTRIBUTE_VERTEX],
      &parts.tables[IGRAPH_ATTRIBUTE_EDGE], &parts.tables[IGRAPH_ATTRIBUTE_GRAPH], error);
  if (!parts.edges) return FALSE;
  g_auto(IgraphScope) scope;
  igraph_scope_enter(&scope);
  if (scope.host_table != &igraph_cattribute_table) return fail_no_table(error);
  if (!compat_create(&scope, graph, self->view.vertices, parts.edges, directed, error))
    return FALSE;
  for (igraph_attribute_elemtype_t kind = 0; kind < 3; kind++)
    for (guint k = 0; k < parts.tables[kind]->columns->len; k++) {
      if (set_attributes(&scope, graph, kind, parts.tables[kind]->columns->pdata[k], error))
        continue;
      igraph_destroy(graph);
      return FALSE;
    }
  return TRUE;
}

/* The names by which the vertices of an igraph graph are matched to those of a result. They are the
 * attribute that the result's vertices were named by, or else "name", or else their numbers. */
static PredsubArray *get_names(IgraphScope *scope, const igraph_t *graph, PredsubResult *result,
                               GError **error) {
  g_autoptr(GVariant) summary = predsub_result_get_summary(result);
  GVariant *reading = predsub_result_get_graph(result)->reading;
  const char *titles[] = {"name", "name"};
  if (!g_variant_lookup(summary, "matched_by", "&s", &titles[0]) && reading)
    g_variant_lookup(reading, "names", "&s", &titles[0]);
  g_autoptr(GPtrArray) found = array_list_new();
  for (int k = 0; k < 2 && found->len == 0; k++)
    if (!compat_get_attributes(scope, graph, IGRAPH_ATTRIBUTE_VERTEX, titles[k], found, error))
      return NULL;
  return found->len > 0 ? array_as_text(found->pdata[0], error)
                        : graph_number_names(igraph_vcount(graph), 0, error);
}

/* For each vertex of the igraph graph, its row of the result, or -1 if the result leaves it out. */
static int32_t *match_vertices(IgraphScope *scope, PredsubResult *result, const igraph_t *graph,
                               GError **error) {
  PredsubGraph *ours = predsub_result_get_graph(result);
  g_autoptr(PredsubArray) names = get_names(scope, graph, result, error);
  int64_t count = igraph_vcount(graph), matched = 0;
  if (!names) return NULL;
  auto_free int32_t *rows = ps_alloc(count, sizeof(int32_t));
  for (int64_t vertex = 0; rows && vertex < count; vertex++) {
    const char *name = predsub_array_get_text(names, vertex);
    rows[vertex] = (int32_t)(g_strcmp0(name, predsub_array_get_text(ours->names, vertex)) == 0
                                 ? vertex
                                 : predsub_graph_find_vertex(ours, name));
    matched += rows[vertex] >= 0;
  }
  if (!rows)
    fail_memory(error);
  else if (matched == 0)
    fail(error, PREDSUB_ERROR_DATA, "the graph has none of the result's vertices");
  return matched > 0 ? g_steal_pointer(&rows) : NULL;
}

gboolean predsub_result_to_igraph(PredsubResult *self, igraph_t *graph, GError **error) {
  g_return_val_if_fail(PREDSUB_IS_RESULT(self), FALSE);
  g_return_val_if_fail(graph != NULL, FALSE);
  g_return_val_if_fail(error == NULL || *error == NULL, FALSE);
  g_auto(IgraphScope) scope;
  igraph_scope_enter(&scope);
  if (!predsub_result_get_graph(self))
    return fail(error, PREDSUB_ERROR_USAGE, "this result is not about vertices");
  if (!has_attributes(&scope, graph)) return fail_no_table(error);
  auto_free int32_t *rows = match_vertices(&scope, self, graph, error);
  GPtrArray *columns = predsub_result_get_columns(self);
  for (guint k = 0; rows && k < columns->len; k++) {
    g_autoptr(PredsubArray) array =
        array_select(columns->pdata[k], predsub_array_get_name(columns->pdata[k]), rows,
                     igraph_vcount(graph), error);
    if (!array || !set_attributes(&scope, graph, IGRAPH_ATTRIBUTE_VERTEX, array, error))
      return FALSE;
  }
  return rows != NULL;
}
