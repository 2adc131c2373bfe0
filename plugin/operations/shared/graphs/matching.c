#include "matching.h"

#include "naming.h"
#include "roster.h"

#include <string.h>

/* The degree of each row. In a graph that holds only events, it is the number of events that the
 * row takes part in. NULL without memory. */
static int32_t *count_degrees(PredsubGraph *graph) {
  const PredsubEvents *events = predsub_graph_get_events(graph);
  PsGraph rows = adjacency_of(graph);
  int32_t *degrees = ps_alloc(rows.vertices, sizeof(int32_t));
  for (int32_t row = 0; degrees && row < rows.vertices; row++)
    degrees[row] = (int32_t)ps_graph_degree(&rows, row);
  for (gint64 at = 0; degrees && events && events->only && at < events->starts[events->count]; at++)
    degrees[events->members[at]]++;
  return degrees;
}

static gboolean count_names(Matching *matching, const Roster *roster, PredsubGraph *graphs[2],
                            GError **error) {
  for (int32_t k = 0; k < roster->count; k++) matching->shared += roster->entries[k].holders == 2;
  for (int k = 0; k < 2; k++) {
    if (predsub_graph_get_vertex_count(graphs[k]) == 0)
      return fail(error, PREDSUB_ERROR_DATA,
                  "graph %c has no vertices; give a file with at least one edge", 'A' + k);
    matching->only[k] = predsub_graph_get_vertex_count(graphs[k]) - matching->shared;
  }
  return matching->shared > 0 ||
         fail(error, PREDSUB_ERROR_DATA,
              "the graphs share no vertex names, and vertices are matched by name: A has %s, for "
              "one, and B has %s%s",
              quoted(roster->entries[roster_places(roster, 0)[0]].name, -1).text,
              quoted(roster->entries[roster_places(roster, 1)[0]].name, -1).text,
              predsub_graph_get_attributes(graphs[0])->len > 0
                  ? "; --names takes them from another attribute"
                  : "");
}

static gboolean drop_vertices(Roster *roster, PredsubGraph *graphs[2], gboolean common,
                              int least_degree, GError **error) {
  if (!common && least_degree == 0) return TRUE;
  for (int32_t k = 0; k < roster->count; k++)
    if (roster->entries[k].holders < 2) roster->entries[k].holders = 0;
  for (guint k = 0; least_degree > 0 && k < 2; k++) {
    auto_free int32_t *degrees = count_degrees(graphs[k]);
    if (!degrees) return fail_memory(error);
    for (int32_t row = 0; row < predsub_graph_get_vertex_count(graphs[k]); row++)
      if (degrees[row] < least_degree) roster->entries[roster_places(roster, k)[row]].holders = 0;
  }
  return roster_compact(roster, graphs, error) &&
         (roster->count > 0 ||
          fail(error, PREDSUB_ERROR_DATA, "no vertex has %s in both graphs; lower --min-degree",
               counted(least_degree, "edge", "edges").text));
}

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

/* Renumbers one input, `side`, to the rows of the shared vertices. */
static gboolean place_side(Matching *matching, const Roster *roster, PredsubGraph *graph,
                           guint side, GError **error) {
  const int32_t *places = roster_places(roster, side);
  PsGraph rows = adjacency_of(graph);
  int32_t *vertices = matching->vertices[side] = ps_alloc(roster->count, sizeof(int32_t));
  if (!vertices) return fail_memory(error);
  memset(vertices, -1, (gsize)roster->count * sizeof(int32_t));
  for (int32_t row = 0; row < rows.vertices; row++)
    if (places[row] >= 0)
      vertices[places[row]] = predsub_graph_get_adjacency(graph)->vertex_of[row];
  return check_status(ps_graph_relabel(&rows, places, roster->count, &matching->sides[side]),
                      error) &&
         (!predsub_graph_get_sides(graph) ||
          check_status(ps_graph_direct_sides(&matching->sides[side], roster_count_left(roster)),
                       error));
}

static gboolean match(Matching *matching, PredsubGraph *graphs[2], gboolean common,
                      int least_degree, GError **error) {
  g_auto(Roster) roster = {0};
  if (!roster_init(&roster, graphs, (const char *const[]){"A", "B"}, 2, error) ||
      !count_names(matching, &roster, graphs, error) ||
      !drop_vertices(&roster, graphs, common, least_degree, error) ||
      !place_side(matching, &roster, graphs[0], 0, error) ||
      !place_side(matching, &roster, graphs[1], 1, error))
    return FALSE;
  g_autoptr(PredsubArray) edges = list_edges(matching->sides, error);
  matching->graph = edges ? roster_graph(&roster, graphs[0], edges, error) : NULL;
  return matching->graph &&
         copy_attributes(matching->graph, graphs[0], matching->vertices[0], error) &&
         copy_attributes(matching->graph, graphs[1], matching->vertices[1], error);
}

gboolean matching_init(Matching *matching, PredsubGraph *graphs[2], gboolean common,
                       int least_degree, GError **error) {
  *matching = (Matching){0};
  PredsubGraph *named[2] = {g_object_ref(graphs[0]), g_object_ref(graphs[1])};
  gboolean done = check_weights_kept(graphs, 2, error) &&
                  name_by_labels(named, &matching->attribute, error) &&
                  match(matching, named, common, least_degree, error);
  for (int k = 0; k < 2; k++) g_object_unref(named[k]);
  return done;
}

void matching_clear(Matching *matching) {
  g_clear_object(&matching->graph);
  for (int k = 0; k < 2; k++) {
    ps_graph_clear(&matching->sides[k]);
    free(matching->vertices[k]);
  }
}
