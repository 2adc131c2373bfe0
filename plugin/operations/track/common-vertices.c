#include "common-vertices.h"

#include "follow/periods.h"

/* The member keeps a numbering of its own, so that a sparse period stays small. */
static gboolean restrict_member(Collection *collection, Member *member, const int32_t *places,
                                int32_t kept, GError **error) {
  PsGraph old = member->placed.graph, graph = {0};
  auto_free int32_t *own_places = ps_alloc(old.vertices, sizeof(int32_t));
  int32_t *place = ps_alloc(ps_graph_rows(&old), sizeof(int32_t)), count = 0;
  g_ptr_array_add(collection->owned, place);
  if (!own_places || !place) return fail_memory(error);
  for (int32_t own = 0; own < old.vertices; own++) {
    int32_t shared = places[ps_placed_row(&member->placed, own)];
    own_places[own] = shared < 0 ? -1 : count;
    if (shared >= 0) place[count++] = shared;
  }
  for (int32_t own = 0; old.directed && own < count; own++) place[count + own] = kept + place[own];
  if (!check_status(ps_graph_relabel(&old, own_places, count, &graph), error)) {
    ps_graph_clear(&graph);
    return FALSE;
  }
  g_ptr_array_add(collection->owned, graph.offsets);
  g_ptr_array_add(collection->owned, graph.targets);
  g_ptr_array_add(collection->owned, graph.weights);
  member->placed = (PsPlacedGraph){graph, place, 1};
  member->edges = ps_graph_entries(&graph) / 2;
  return TRUE;
}

/* The kept vertices with their attributes, and no edges. */
static PredsubGraph *restrict_graph(PredsubGraph *graph, const int32_t *places, int32_t kept,
                                    GError **error) {
  const PredsubAdjacency *rows = predsub_graph_get_adjacency(graph);
  auto_free int32_t *vertices = ps_alloc(kept, sizeof(int32_t));
  if (!vertices) return fail_memory(error), NULL;
  for (int32_t row = 0; row < rows->vertices; row++)
    if (places[row] >= 0) vertices[places[row]] = rows->vertex_of[row];
  g_autoptr(PredsubArray) names =
      array_select(predsub_graph_get_names(graph), "name", vertices, kept, error);
  g_autoptr(PredsubArray) none =
      names ? predsub_array_new_blank("edges", PREDSUB_ARRAY_INT32, 0, 2, error) : NULL;
  g_autoptr(PredsubGraph) copy =
      none ? new_graph_like(graph, vertices, names, none, NULL, error) : NULL;
  return copy && copy_attributes(copy, graph, vertices, error) ? g_steal_pointer(&copy) : NULL;
}

gboolean collection_keep_vertices(Collection *collection, const int32_t *places, int32_t kept,
                                  GError **error) {
  int with_edges = 0;
  for (int32_t k = 0; k < (int32_t)collection->members->len; k++) {
    if (!restrict_member(collection, collection_member(collection, k), places, kept, error))
      return FALSE;
    with_edges += collection_member(collection, k)->edges > 0;
  }
  if (with_edges < 2)
    return fail(error, PREDSUB_ERROR_DATA,
                "--vertices common leaves %s, with edges among them in %s, and a series needs two; "
                "take a shorter series or longer periods, or --vertices union",
                counted(kept, "vertex", "vertices").text,
                counted(with_edges, "period", "periods").text);
  PredsubGraph *graph = restrict_graph(collection->graph, places, kept, error);
  if (!graph) return FALSE;
  tie_groups_clear(&collection->groups);
  g_object_unref(collection->graph);
  collection->graph = graph;
  return tie_groups_init(&collection->groups, collection->operation, graph,
                         (PredsubGraph **)collection->inputs->pdata, collection->inputs->len,
                         error);
}
