#include "query.h"

void query_clear(Query *query) {
  free(query->sources);
  free(query->targets);
}

static gboolean fail_unknown(const Scorer *scorer, const char *option, const char *name,
                             GError **error) {
  return fail(error, PREDSUB_ERROR_DATA, "%s is not a vertex of the %s, but --%s lists it",
              quoted(name, -1).text, scorer_input(scorer), option);
}

/* The vertices named. Without names, all vertices, or the left side of a two-mode graph. */
static gboolean list_sources(Query *query, const Scorer *scorer, char **names, GError **error) {
  PredsubGraph *graph = scorer->graph;
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  if (names) names = skip_title(names, graph);
  int32_t listed = names ? (int32_t)g_strv_length(names) : view->vertices;
  if (!(query->query.sources = query->sources = ps_alloc(listed, sizeof(int32_t))))
    return fail_memory(error);
  for (int32_t k = 0; k < listed; k++) {
    gint64 vertex = names ? predsub_graph_find_vertex(graph, names[k]) : k;
    if (vertex < 0) return fail_unknown(scorer, "sources", names[k], error);
    if (names || !is_right_row(graph, view->row_of[vertex]))
      query->sources[query->query.count++] = view->row_of[vertex];
  }
  return TRUE;
}

/* Moves the sources on the left side of a two-mode graph to the front, and otherwise keeps their
 * order. */
static gboolean sort_by_side(PredsubGraph *graph, int32_t *sources, int32_t count, GError **error) {
  auto_free int32_t *rights = ps_alloc(count, sizeof(int32_t));
  if (!rights) return fail_memory(error);
  int32_t lefts = 0;
  for (int32_t k = 0; k < count; k++)
    if (is_right_row(graph, sources[k]))
      rights[k - lefts] = sources[k];
    else
      sources[lefts++] = sources[k];
  memcpy(sources + lefts, rights, (gsize)(count - lefts) * sizeof(int32_t));
  return TRUE;
}

/* The vertices named, each once. A name that both sides of a two-mode graph have stands for both.
 */
static gboolean list_targets(Query *query, const Scorer *scorer, char **names, GError **error) {
  PredsubGraph *graph = scorer->graph;
  int32_t vertices = shape_of(graph).vertices, count = 0;
  int32_t *rows = query->targets = ps_alloc_zero(vertices, sizeof(int32_t)); /* at first, marks */
  if (!rows) return fail_memory(error);
  for (names = skip_title(names, graph); *names; names++) {
    int32_t left = find_row(graph, *names, FALSE),
            right = predsub_graph_get_sides(graph) ? find_row(graph, *names, TRUE) : -1;
    if (left < 0 && right < 0) return fail_unknown(scorer, "targets", *names, error);
    if (left >= 0) rows[left] = TRUE;
    if (right >= 0) rows[right] = TRUE;
  }
  for (int32_t row = 0; row < vertices; row++)
    if (rows[row]) rows[count++] = row;
  query->query.targets = (PsTargets){rows, 0, count};
  return count > 0 || fail(error, PREDSUB_ERROR_DATA, "--targets lists no vertex");
}

static gboolean check_sides(PsShape shape, PsLinkQuery query, GError **error) {
  gboolean served = query.count == 0;
  for (int32_t k = 0; k < query.count; k++)
    served |= ps_targets_of(shape, query.targets, query.sources[k]).count > 0;
  return served ||
         fail(error, PREDSUB_ERROR_DATA,
              "the sources and --targets are all on the %s side, but a link joins the two sides",
              side_word(ps_is_right(shape, query.sources[0])));
}

gboolean query_read(Query *query, const Scorer *scorer, GError **error) {
  g_auto(GStrv) sources = NULL;
  g_auto(GStrv) targets = NULL;
  int top = 0;
  g_object_get(scorer->operation, "sources", &sources, "targets", &targets, "top", &top, NULL);
  PsShape shape = shape_of(scorer->graph);
  *query = (Query){{.targets = ps_all_targets(shape)}};
  if (!list_sources(query, scorer, sources, error) ||
      !sort_by_side(scorer->graph, query->sources, query->query.count, error) ||
      (targets &&
       !(list_targets(query, scorer, targets, error) && check_sides(shape, query->query, error))))
    return FALSE;
  query->query.top = MIN(top, query->query.targets.count);
  return TRUE;
}
