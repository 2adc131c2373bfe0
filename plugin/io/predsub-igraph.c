#include "predsub-igraph.h"

#include "array-private.h"
#include "graph-private.h"
#include "igraph-compat.h"
#include "support.h"

static gboolean has_attributes(const IgraphScope *scope, const igraph_t *graph) {
  return scope->host_table == &igraph_cattribute_table && graph->attr;
}

/* Sets `names` from the attribute "name", or to NULL if there is none. */
static gboolean get_names(IgraphScope *scope, const igraph_t *graph, PredsubArray **names,
                          GError **error) {
  g_autoptr(GPtrArray) found = array_list_new();
  if (has_attributes(scope, graph) &&
      !compat_get_attributes(scope, graph, IGRAPH_ATTRIBUTE_VERTEX, "name", found, error))
    return FALSE;
  *names = found->len > 0 ? array_as_text(found->pdata[0], error) : NULL;
  return found->len == 0 || *names;
}

static gboolean copy_parts(const igraph_t *graph, const char *weights, PredsubArray **edges,
                           PredsubArray **names, GPtrArray *weight_list, GError **error) {
  g_auto(IgraphScope) scope;
  igraph_scope_enter(&scope);
  if (!graph_check_size((double)igraph_vcount(graph), error) ||
      !get_names(&scope, graph, names, error))
    return FALSE;
  if (weights && has_attributes(&scope, graph) &&
      !compat_get_attributes(&scope, graph, IGRAPH_ATTRIBUTE_EDGE, weights, weight_list, error))
    return FALSE;
  if (weights && weight_list->len == 0)
    return fail(error, PREDSUB_ERROR_DATA, "the graph has no edge attribute %s",
                quoted(weights, -1).text);
  *edges = compat_edges(graph, error);
  return *edges != NULL;
}

PredsubGraph *predsub_graph_new_from_igraph(const igraph_t *graph, const char *weights,
                                            gboolean directed, GError **error) {
  g_return_val_if_fail(graph != NULL, NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  g_autoptr(PredsubArray) edges = NULL, names = NULL;
  g_autoptr(GPtrArray) weight_list = array_list_new();
  if (directed && !igraph_is_directed(graph)) {
    fail(error, PREDSUB_ERROR_DATA, "the graph is undirected, so it cannot be taken as directed");
    return NULL;
  }
  if (!copy_parts(graph, weights, &edges, &names, weight_list, error)) return NULL;
  PredsubGraph *copy = predsub_graph_new(
      igraph_vcount(graph), edges, weights ? weight_list->pdata[0] : NULL, names, directed, error);
  if (copy && !directed && igraph_is_directed(graph))
    graph_add_notice(copy, "ignored the direction of the arcs");
  return copy;
}

/* For each vertex of the igraph graph, its row of the result, or -1 if the result leaves it out. */
static int32_t *match_vertices(IgraphScope *scope, PredsubGraph *ours, const igraph_t *graph,
                               GError **error) {
  g_autoptr(PredsubArray) names = NULL;
  int64_t count = igraph_vcount(graph), matched = 0;
  if (!get_names(scope, graph, &names, error) ||
      (!names && !(names = graph_number_names(count, 0, error))))
    return NULL;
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
  if (!has_attributes(&scope, graph))
    return fail(error, PREDSUB_ERROR_USAGE,
                "the graph cannot hold attributes; call "
                "igraph_set_attribute_table(&igraph_cattribute_table) before making it");
  auto_free int32_t *rows = match_vertices(&scope, predsub_result_get_graph(self), graph, error);
  GPtrArray *columns = predsub_result_get_columns(self);
  for (guint k = 0; rows && k < columns->len; k++) {
    g_autoptr(PredsubArray) array =
        array_select(columns->pdata[k], predsub_array_get_name(columns->pdata[k]), rows,
                     igraph_vcount(graph), error);
    if (!array) return FALSE;
    for (int column = 0; column < MAX(1, predsub_array_get_columns(array)); column++) {
      g_autofree char *name = array_column_name(array, column);
      if (!compat_set_vertex_attribute(&scope, graph, name, array, column, error)) return FALSE;
    }
  }
  return rows != NULL;
}
