#include "matching.h"

#include "compare/pair.h"
#include "name-order.h"
#include "naming.h"

#include <string.h>

typedef struct {
  PredsubGraph *graph;
  const PredsubAdjacency *view;
  PsGraph rows;
  int32_t *place; /* for each of its rows, the matched row or -1 */
} Side;

static const char *name_in(const Side *side, int32_t row) {
  return row < side->view->vertices ? predsub_array_get_text(predsub_graph_get_names(side->graph),
                                                             side->view->vertex_of[row])
                                    : NULL;
}

/* Orders two rows as a graph does: by side, and then by name. A row past the end comes last. */
static int compare_rows(const Side *a, int32_t i, const Side *b, int32_t j) {
  const char *first = name_in(a, i), *second = name_in(b, j);
  if (!first || !second) return first ? -1 : 1;
  int order = is_right_row(a->graph, i) - is_right_row(b->graph, j);
  return order != 0 ? order : name_compare(first, second);
}

static gboolean check_names(const Side *side, char letter, GError **error) {
  for (int32_t row = 0; row < side->view->vertices; row++)
    if (!*name_in(side, row) || (row > 0 && compare_rows(side, row - 1, side, row) == 0))
      return fail(error, PREDSUB_ERROR_DATA,
                  "vertices are matched by name, and in graph %c the name %s is empty or repeated",
                  letter, quoted(name_in(side, row), -1).text);
  return side->view->vertices > 0 ||
         fail(error, PREDSUB_ERROR_DATA,
              "graph %c has no vertices; give a file with at least one edge", letter);
}

/* Whether a graph is complete only because its reader left out the weights. */
static gboolean lost_its_weights(PredsubGraph *graph) {
  PsShape shape = shape_of(graph);
  GVariant *reading = predsub_graph_get_reading(graph);
  gboolean ignored = FALSE;
  gint64 n = shape.vertices, pairs = shape.kind == PS_RECTANGULAR ? shape.left * (n - shape.left)
                                     : shape.kind == PS_DIRECTED  ? n * (n - 1)
                                                                  : n * (n - 1) / 2;
  return predsub_graph_get_edge_count(graph) == pairs && reading &&
         g_variant_lookup(reading, "weights_ignored", "b", &ignored) && ignored;
}

static gboolean check_kinds(PredsubGraph *a, PredsubGraph *b, GError **error) {
  const char *kind = !predsub_graph_get_sides(a) != !predsub_graph_get_sides(b)     ? "bipartite"
                     : predsub_graph_is_directed(a) != predsub_graph_is_directed(b) ? "directed"
                     : predsub_graph_is_weighted(a) != predsub_graph_is_weighted(b) ? "weighted"
                                                                                    : NULL;
  if (kind) return fail(error, PREDSUB_ERROR_USAGE, "one graph is %s and the other is not", kind);
  return !lost_its_weights(a) || !lost_its_weights(b) ||
         fail(error, PREDSUB_ERROR_DATA,
              "without their weights both graphs are complete, so they cannot differ; give "
              "--weighted");
}

/* Both lists of names are in order, so they merge. Sets `left` to those kept on the left side. */
static gboolean merge_names(Matching *matching, Side sides[2], gboolean common, int least_degree,
                            TextList *names, int32_t *left, GError **error) {
  for (int32_t row[2] = {0, 0}; name_in(&sides[0], row[0]) || name_in(&sides[1], row[1]);) {
    int order = compare_rows(&sides[0], row[0], &sides[1], row[1]), first = order > 0;
    const char *name = name_in(&sides[first], row[first]);
    gboolean has[2] = {order <= 0, order >= 0}, kept = order == 0 || !common;
    for (int k = 0; k < 2; k++)
      kept = kept && (has[k] ? ps_graph_degree(&sides[k].rows, row[k]) : 0) >= least_degree;
    *left += kept && !is_right_row(sides[first].graph, row[first]);
    *(order == 0 ? &matching->shared : &matching->only[first]) += 1;
    for (int k = 0; k < 2; k++) {
      matching->vertices[k][names->count] = has[k] ? sides[k].view->vertex_of[row[k]] : -1;
      if (has[k]) sides[k].place[row[k]++] = kept ? (int32_t)names->count : -1;
    }
    if (kept && !text_list_add(names, name, -1, error)) return FALSE;
  }
  if (matching->shared == 0)
    return fail(error, PREDSUB_ERROR_DATA,
                "the graphs share no vertex names, and vertices are matched by name: A has %s, for "
                "one, and B has %s%s",
                quoted(name_in(&sides[0], 0), -1).text, quoted(name_in(&sides[1], 0), -1).text,
                predsub_graph_get_attributes(sides->graph)->len > 0
                    ? "; --names takes them from another attribute"
                    : "");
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

static PredsubGraph *pool(Matching *matching, PredsubArray *names, gboolean two_mode, int32_t left,
                          GError **error) {
  int32_t vertices = matching->sides->vertices;
  g_autoptr(PredsubArray) edges = list_edges(matching->sides, error);
  if (!edges) return NULL;
  if (!two_mode)
    return predsub_graph_new(vertices, edges, NULL, names, matching->sides->directed, error);
  g_autoptr(PredsubArray) sides = array_of_sides(vertices, left, error);
  return sides ? predsub_graph_new_bipartite(sides, edges, NULL, names, error) : NULL;
}

static gboolean match(Matching *matching, PredsubGraph *graphs[2], gboolean common,
                      int least_degree, GError **error) {
  gint64 most =
      predsub_graph_get_vertex_count(graphs[0]) + predsub_graph_get_vertex_count(graphs[1]);
  auto_free int32_t *places = ps_alloc(2 * most, sizeof(int32_t));
  Side sides[2];
  for (int k = 0; k < 2; k++) {
    matching->vertices[k] = ps_alloc(most, sizeof(int32_t));
    if (!places || !matching->vertices[k]) return fail_memory(error);
    sides[k] = (Side){graphs[k], predsub_graph_get_adjacency(graphs[k]), adjacency_of(graphs[k]),
                      places + k * most};
    if (!check_names(&sides[k], (char)('A' + k), error)) return FALSE;
  }

  g_auto(TextList) list = {0};
  int32_t left = 0;
  gboolean two_mode = predsub_graph_get_sides(graphs[0]) != NULL;
  if (!merge_names(matching, sides, common, least_degree, &list, &left, error)) return FALSE;
  for (int k = 0; k < 2; k++)
    if (!check_status(ps_graph_relabel(&sides[k].rows, sides[k].place, (int32_t)list.count,
                                       &matching->sides[k]),
                      error) ||
        (two_mode && !check_status(ps_graph_direct_sides(&matching->sides[k], left), error)))
      return FALSE;

  g_autoptr(PredsubArray) names = text_list_finish(&list, "name", error);
  matching->graph = names ? pool(matching, names, two_mode, left, error) : NULL;
  return matching->graph &&
         copy_attributes(matching->graph, graphs[0], matching->vertices[0], error) &&
         copy_attributes(matching->graph, graphs[1], matching->vertices[1], error);
}

gboolean matching_init(Matching *matching, PredsubGraph *graphs[2], gboolean common,
                       int least_degree, GError **error) {
  *matching = (Matching){0};
  PredsubGraph *named[2] = {g_object_ref(graphs[0]), g_object_ref(graphs[1])};
  gboolean done = check_kinds(graphs[0], graphs[1], error) &&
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
