#include "graph-pair.h"

/* The union of the two graphs' edges, from merging their sorted adjacency lists. */
static PredsubArray *list_edges(const PsGraph sides[2], GError **error) {
  int32_t *ends =
      ps_alloc(ps_graph_entries(&sides[0]) + ps_graph_entries(&sides[1]), sizeof(int32_t));
  int64_t count = 0;
  for (int32_t row = 0; ends && row < sides->vertices; row++) {
    const int32_t *a = sides[0].targets + sides[0].offsets[row],
                  *a_end = a + ps_graph_length(&sides[0], row);
    const int32_t *b = sides[1].targets + sides[1].offsets[row],
                  *b_end = b + ps_graph_length(&sides[1], row);
    a += ps_lower_bound(a, a_end - a, row);
    b += ps_lower_bound(b, b_end - b, row);
    for (; a < a_end || b < b_end; count++) {
      int32_t x = a < a_end ? *a : INT32_MAX, y = b < b_end ? *b : INT32_MAX;
      ends[2 * count] = row;
      ends[2 * count + 1] = MIN(x, y) - (sides->directed ? sides->vertices : 0);
      a += x <= y;
      b += y <= x;
    }
  }
  return array_take("edges", PREDSUB_ARRAY_INT32, count, 2, ends, error);
}

/* Renumbers one input, `side`, to the rows of the matched vertices. */
static gboolean place_side(GraphPair *pair, const Matching *matching, guint side, GError **error) {
  const Roster *roster = &matching->roster;
  PredsubGraph *graph = matching->graphs->pdata[side];
  PsGraph rows = adjacency_of(graph);
  pair->only[side] = rows.vertices - matching->shared;
  if (!(pair->vertices[side] = matching_origins(matching, side))) return fail_memory(error);
  return check_status(ps_graph_relabel(&rows, roster_places(roster, side), roster->count,
                                       &pair->sides[side]),
                      error) &&
         (!predsub_graph_get_sides(graph) ||
          check_status(ps_graph_direct_sides(&pair->sides[side], roster_count_left(roster)),
                       error));
}

gboolean graph_pair_init(GraphPair *pair, PredsubGraph *graphs[2], MatchRule rule, GError **error) {
  *pair = (GraphPair){0};
  for (int k = 0; k < 2; k++)
    if (predsub_graph_get_vertex_count(graphs[k]) == 0)
      return fail(error, PREDSUB_ERROR_DATA,
                  "graph %c has no vertices; give a file with at least one edge", 'A' + k);
  g_auto(Matching) matching = {0};
  if (!matching_init(&matching, graphs, (const char *const[]){"A", "B"}, 2, rule, error) ||
      !place_side(pair, &matching, 0, error) || !place_side(pair, &matching, 1, error))
    return FALSE;
  pair->attribute = matching.attribute;
  pair->shared = matching.shared;
  g_autoptr(PredsubArray) edges = list_edges(pair->sides, error);
  pair->graph = edges ? roster_graph(&matching.roster, graphs[0], edges, error) : NULL;
  return pair->graph &&
         copy_attributes(pair->graph, matching.graphs->pdata[0], pair->vertices[0], error) &&
         copy_attributes(pair->graph, matching.graphs->pdata[1], pair->vertices[1], error);
}

void graph_pair_clear(GraphPair *pair) {
  g_clear_object(&pair->graph);
  for (int k = 0; k < 2; k++) {
    ps_graph_clear(&pair->sides[k]);
    free(pair->vertices[k]);
  }
}
