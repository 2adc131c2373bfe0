#include "matching.h"

#include "compare/pair.h"
#include "name-order.h"

typedef struct {
  PredsubGraph *graph;
  const PredsubAdjacency *view;
  PsGraph rows;
  int32_t *place;  /* for each of its rows, the matched row or -1 */
  int32_t *vertex; /* for each matched row, its vertex or -1 */
} Side;

static const char *name_in(const Side *side, int32_t row) {
  return row < side->view->vertices ? predsub_array_get_text(predsub_graph_get_names(side->graph),
                                                             side->view->vertex_of[row])
                                    : NULL;
}

static gboolean check_comparable(const Side sides[2], GError **error) {
  for (int k = 0; k < 2; k++) {
    const char *unfit =
        names_first_unfit(predsub_graph_get_names(sides[k].graph), sides[k].view->vertex_of);
    if (unfit)
      return fail(error, PREDSUB_ERROR_DATA,
                  "vertices are matched by name, and in graph %c the name %s is empty or repeated",
                  'A' + k, quoted(unfit, -1).text);
    if (sides[k].view->vertices == 0)
      return fail(error, PREDSUB_ERROR_DATA,
                  "graph %c has no vertices; give a file with at least one edge", 'A' + k);
  }
  if (sides[0].rows.directed == sides[1].rows.directed &&
      !sides[0].rows.weights == !sides[1].rows.weights)
    return TRUE;
  return fail(error, PREDSUB_ERROR_USAGE, "one graph is %s and the other is not",
              sides[0].rows.directed != sides[1].rows.directed ? "directed" : "weighted");
}

/* Both lists of names are in order, so they merge. */
static gboolean merge_names(Matching *matching, Side sides[2], gboolean common, int least_degree,
                            TextList *names, GError **error) {
  for (int32_t row[2] = {0, 0}; name_in(&sides[0], row[0]) || name_in(&sides[1], row[1]);) {
    const char *name[2] = {name_in(&sides[0], row[0]), name_in(&sides[1], row[1])};
    int order = !name[0] ? 1 : !name[1] ? -1 : name_compare(name[0], name[1]);
    gboolean has[2] = {order <= 0, order >= 0}, kept = order == 0 || !common;
    for (int k = 0; k < 2; k++)
      kept = kept && (has[k] ? ps_graph_degree(&sides[k].rows, row[k]) : 0) >= least_degree;
    *(order == 0 ? &matching->shared : &matching->only[order > 0]) += 1;
    for (int k = 0; k < 2; k++) {
      sides[k].vertex[names->count] = has[k] ? sides[k].view->vertex_of[row[k]] : -1;
      if (has[k]) sides[k].place[row[k]++] = kept ? (int32_t)names->count : -1;
    }
    if (kept && !text_list_add(names, name[order > 0], -1, error)) return FALSE;
  }
  if (matching->shared == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "the graphs share no vertex names, and vertices are matched by name: A has %s, for "
                "one, and B has %s",
                quoted(name_in(&sides[0], 0), -1).text, quoted(name_in(&sides[1], 0), -1).text);
  return names->count > 0 ||
         fail(error, PREDSUB_ERROR_DATA, "no vertex has %s in both graphs; lower --min-degree",
              counted(least_degree, "edge", "edges").text);
}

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

gboolean matching_init(Matching *matching, PredsubGraph *graphs[2], gboolean common,
                       int least_degree, GError **error) {
  *matching = (Matching){0};
  gint64 most =
      predsub_graph_get_vertex_count(graphs[0]) + predsub_graph_get_vertex_count(graphs[1]);
  auto_free int32_t *memory = ps_alloc(4 * most, sizeof(int32_t));
  if (!memory) return fail_memory(error);
  Side sides[2];
  for (gint64 k = 0; k < 2; k++)
    sides[k] = (Side){graphs[k], predsub_graph_get_adjacency(graphs[k]), adjacency_of(graphs[k]),
                      memory + 2 * k * most, memory + (2 * k + 1) * most};

  g_auto(TextList) list = {0};
  if (!check_comparable(sides, error) ||
      !merge_names(matching, sides, common, least_degree, &list, error))
    return FALSE;
  int32_t vertices = (int32_t)list.count;
  for (int k = 0; k < 2; k++)
    if (!check_status(
            ps_graph_relabel(&sides[k].rows, sides[k].place, vertices, &matching->sides[k]), error))
      return FALSE;

  g_autoptr(PredsubArray) names = text_list_finish(&list, "name", error);
  g_autoptr(PredsubArray) edges = names ? list_edges(matching->sides, error) : NULL;
  matching->graph =
      edges ? predsub_graph_new(vertices, edges, NULL, names, sides->rows.directed, error) : NULL;
  return matching->graph && copy_attributes(matching->graph, graphs[0], sides[0].vertex, error) &&
         copy_attributes(matching->graph, graphs[1], sides[1].vertex, error);
}

void matching_clear(Matching *matching) {
  g_clear_object(&matching->graph);
  for (int k = 0; k < 2; k++) ps_graph_clear(&matching->sides[k]);
}
