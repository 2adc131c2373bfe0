/* similar: the nearest vertices of some or of all, by the cosine of their features. */
#include "graph/weights.h"
#include "nearest/unit-features.h"
#include "report.h"
#include "similar-report.h"

DEFINE_OPERATION(PredsubSimilar, predsub_similar)

static void nearest_clear(Nearest *nearest) {
  free(nearest->sources);
  free(nearest->links);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Nearest, nearest_clear)

/* In a two-mode graph a name stands for its vertex on each side. Repeats are dropped. */
static gboolean add_named(Nearest *nearest, char **names, GError **error) {
  PredsubGraph *graph = nearest->graph;
  auto_free bool *listed = ps_alloc_zero(predsub_graph_get_vertex_count(graph), sizeof(bool));
  if (!listed) return fail_memory(error);
  for (char **name = names; *name; name++)
    if (predsub_graph_find_vertex(graph, *name) < 0)
      return fail(error, PREDSUB_ERROR_DATA,
                  "--sources names %s, which is not a vertex of the graph", quoted(*name, -1).text);
  for (int right = 0; right <= (predsub_graph_get_sides(graph) != NULL); right++)
    for (char **name = names; *name; name++) {
      int32_t row = find_row(graph, *name, right);
      if (row < 0 || listed[row]) continue;
      listed[row] = true;
      nearest->sources[nearest->count++] = row;
    }
  return nearest->count > 0 || fail(error, PREDSUB_ERROR_DATA, "--sources names no vertices");
}

/* Lists the sources, and makes room for their nearest. */
static gboolean read_request(PredsubOperation *self, Nearest *nearest, GError **error) {
  enum { BYTES_PER_PAIR = 64 }; /* an estimate */
  g_auto(GStrv) names = NULL;
  g_object_get(self, "sources", &names, "top", &nearest->top, NULL);
  int32_t vertices = predsub_graph_get_adjacency(nearest->graph)->vertices;
  nearest->top = MIN(nearest->top, MAX(1, vertices - 1));
  if (!(nearest->sources = ps_alloc(vertices, sizeof(int32_t)))) return fail_memory(error);
  if (names && !add_named(nearest, skip_title(names, nearest->graph), error)) return FALSE;
  for (; !names && nearest->count < vertices; nearest->count++)
    nearest->sources[nearest->count] = nearest->count;
  int64_t pairs = (int64_t)nearest->count * nearest->top;
  return check_memory((double)BYTES_PER_PAIR * (double)pairs, "so many pairs", error) &&
         ((nearest->links = ps_alloc(pairs, sizeof(PsLink))) || fail_memory(error));
}

static gboolean positions_of_graph(PredsubOperation *self, PredsubGraph *graph, PsFit *fit,
                                   PsPositions *positions, GError **error) {
  enum {
    BYTES_PER_ENTRY = 12
  }; /* a double for the features, and a float while they are computed */
  PsGraph rows = adjacency_of(graph);
  PsShape shape = shape_of(graph);
  if (!check_transform(self, graph, error) ||
      !check_memory(BYTES_PER_ENTRY * (double)ps_shape_order(shape) *
                        ps_features_default_dim(shape),
                    "the features of so many vertices", error))
    return FALSE;
  auto_free double *ranks = wants_ranks(self) ? ps_rank_weights(&rows, &rows, 1) : NULL;
  if (wants_ranks(self) && !(rows.weights = ranks)) return fail_memory(error);
  PsContext context = context_of(self);
  g_auto(SerialBlas) guard = {0};
  if (!serial_blas_begin(&guard, self, error) ||
      !check_status(
          ps_default_features(&context, &rows, shape, PREDSUB_MAX_DIM, seed_of(self), fit), error))
    return FALSE;
  const PsEmbedding *x = &fit->embedding;
  *positions =
      (PsPositions){{x->positions, x->directed ? ps_embedding_row(x, x->vertices) : NULL}, x->dim};
  return TRUE;
}

static PsPositions positions_of_model(PredsubModel *model) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(predsub_model_get_graph(model));
  PredsubArray *x = predsub_model_find_array(model, "x");
  return (PsPositions){
      {array_data(x), view->directed ? array_data(predsub_model_find_array(model, "y")) : NULL},
      predsub_array_get_columns(x),
      is_identity(view->vertex_of, view->vertices) ? NULL : view->vertex_of};
}

/* Searches each side of a two-mode graph by itself. */
static PsStatus search(PredsubOperation *self, PsPositions positions, Nearest *nearest) {
  PsContext context = context_of(self);
  PsGraph graph = adjacency_of(nearest->graph);
  gboolean exact = FALSE;
  g_object_get(self, "exact", &exact, NULL);
  PsSimilar similar = {positions, ps_graph_entries(&graph) > 0 ? &graph : NULL, nearest->top, exact,
                       seed_of(self)};
  int32_t left = predsub_graph_get_sides(nearest->graph) ? shape_of(nearest->graph).left
                                                         : graph.vertices,
          lefts = 0;
  while (lefts < nearest->count && nearest->sources[lefts] < left) lefts++;
  const int32_t rows[] = {0, left, graph.vertices}, sources[] = {0, lefts, nearest->count};
  for (int side = 0; side < 2; side++) {
    similar.positions.first = rows[side];
    similar.positions.end = rows[side + 1];
    if (sources[side + 1] > sources[side])
      PS_TRY(ps_similar(
          &context, &similar, nearest->sources + sources[side], sources[side + 1] - sources[side],
          nearest->links + (int64_t)sources[side] * nearest->top, &nearest->sides[side]));
  }
  return PS_OK;
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubModel) model = NULL;
  g_autoptr(PredsubGraph) graph = NULL;
  g_object_get(self, "model", &model, "graph", &graph, NULL);
  if (model && !predsub_model_find_array(model, "x"))
    return fail(error, PREDSUB_ERROR_USAGE, "the model is empty");
  if (!model && !check_has_edges(graph, error)) return FALSE;
  g_auto(Nearest) nearest = {model ? predsub_model_get_graph(model) : graph,
                             model ? fitted_kind(model) : KIND_FEATURES};
  g_auto(PsFit) fit = {0};
  PsPositions positions = model ? positions_of_model(model) : (PsPositions){0};
  if (!read_request(self, &nearest, error) ||
      (!model && !positions_of_graph(self, graph, &fit, &positions, error)) ||
      !check_status(search(self, positions, &nearest), error))
    return FALSE;
  ps_fit_clear(&fit);
  nearest.dim = positions.dim;
  if (model)
    report_unused(result, self, OPTIONS("transform"), "on a model, which has its positions");
  return similar_report(self, &nearest, result, error);
}

static void predsub_similar_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {
      {"similar", "Each source's nearest vertices, the nearest first"}, {NULL}};
  klass->name = "similar";
  klass->summary =
      "Find the vertices that are most like each vertex, by the cosine of their features";
  klass->example = "edges.csv --top 5 --out similar.csv";
  klass->output = PREDSUB_OUTPUT_ROWS;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_NEVER;
  add_graph_or_model(klass, "The graph, or a model from embed --save");
  add_integer(klass, "top", "K", "Nearest vertices to find for each source", 1, 10000, 10);
  add_list(klass, "sources", "NAMES_FILE", "The vertices to find them for, if not all");
  add_flag(klass, "exact", "Compare each source with every vertex, however long that takes");
  add_transform(klass, TRANSFORM_HELP);
}
