#include "analyse/links.h"
#include "fitted.h"
#include "report.h"

DEFINE_OPERATION(PredsubLinks, predsub_links)

/* Scored pairs, as rows of the model. */
typedef struct {
  int64_t count;
  int32_t *ends[2];
  double *scores;
} Pairs;

static gboolean pairs_init(Pairs *pairs, int64_t room, GError **error) {
  *pairs = (Pairs){0,
                   {ps_alloc(room, sizeof(int32_t)), ps_alloc(room, sizeof(int32_t))},
                   ps_alloc(room, sizeof(double))};
  return (pairs->ends[0] && pairs->ends[1] && pairs->scores) || fail_memory(error);
}

static void pairs_add(Pairs *pairs, int32_t source, int32_t target, double score) {
  pairs->ends[0][pairs->count] = source;
  pairs->ends[1][pairs->count] = target;
  pairs->scores[pairs->count++] = score;
}

static void pairs_clear(Pairs *pairs) {
  free(pairs->ends[0]);
  free(pairs->ends[1]);
  free(pairs->scores);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pairs, pairs_clear)

static gboolean need_row(PredsubGraph *graph, const char *name, gboolean right, int32_t *row,
                         GError **error) {
  *row = find_row(graph, name, right);
  if (*row >= 0) return TRUE;
  if (!predsub_graph_get_sides(graph))
    return fail(error, PREDSUB_ERROR_DATA, "%s is not a vertex of the model",
                quoted(name, -1).text);
  return fail(
      error, PREDSUB_ERROR_DATA,
      "%s is not on the model's %s side; a pair names a vertex on the left, then one on the right",
      quoted(name, -1).text, side_word(right));
}

static gboolean score_given(PredsubModel *model, const PsEmbedding *x, PredsubArray *names,
                            Pairs *pairs, GError **error) {
  PredsubGraph *graph = predsub_model_get_graph(model);
  gint64 count = predsub_array_get_rows(names) / 2;
  if (!array_has_shape(names, PREDSUB_ARRAY_TEXT, 2 * count, 0))
    return fail(error, PREDSUB_ERROR_USAGE, "the pairs must be text, with two names for each");
  if (!pairs_init(pairs, count, error)) return FALSE;
  for (gint64 k = 0; k < count; k++) {
    int32_t source = 0, target = 0;
    if (!need_row(graph, predsub_array_get_text(names, 2 * k), FALSE, &source, error) ||
        !need_row(graph, predsub_array_get_text(names, 2 * k + 1),
                  predsub_graph_get_sides(graph) != NULL, &target, error))
      return FALSE;
    pairs_add(pairs, source, target, ps_embedding_entry(x, source, target));
  }
  return TRUE;
}

/* The rows of the vertices named. Without names it is all vertices, or all on the left side. */
static int32_t *list_sources(PredsubGraph *graph, char **names, int32_t *count, GError **error) {
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  if (names) names = skip_title(names, graph);
  int32_t listed = names ? (int32_t)g_strv_length(names) : view->vertices;
  auto_free int32_t *rows = ps_alloc(listed, sizeof(int32_t));
  if (!rows) fail_memory(error);
  *count = 0;
  for (int32_t k = 0; rows && k < listed; k++) {
    gint64 vertex = names ? predsub_graph_find_vertex(graph, names[k]) : k;
    if (vertex < 0) {
      fail(error, PREDSUB_ERROR_DATA, "%s is not a vertex of the model", quoted(names[k], -1).text);
      return NULL;
    }
    if (names || !is_right_row(graph, view->row_of[vertex]))
      rows[(*count)++] = view->row_of[vertex];
  }
  return g_steal_pointer(&rows);
}

/* Adds the links of sources that all have the same targets. */
static gboolean add_top(PredsubOperation *self, PredsubGraph *graph, const PsEmbedding *x,
                        const int32_t *sources, int32_t count, PsTargets targets, int top,
                        Pairs *pairs, GError **error) {
  if (count == 0) return TRUE;
  auto_free PsLink *links = ps_alloc((int64_t)count * top, sizeof(PsLink));
  if (!links) return fail_memory(error);
  PsContext context = context_of(self);
  PsGraph known = adjacency_of(graph);
  if (!check_status(ps_links_top(&context, x, &known, sources, count, targets, top, links), error))
    return FALSE;
  for (int64_t k = 0; k < (int64_t)count * top; k++)
    if (links[k].target >= 0) pairs_add(pairs, sources[k / top], links[k].target, links[k].score);
  return TRUE;
}

static gboolean find_top(PredsubOperation *self, PredsubModel *model, const PsEmbedding *x,
                         Pairs *pairs, GError **error) {
  PredsubGraph *graph = predsub_model_get_graph(model);
  g_auto(GStrv) names = NULL;
  int top = 0;
  g_object_get(self, "sources", &names, "top", &top, NULL);
  top = MIN(top, x->vertices);
  int32_t count = 0, left = predsub_graph_get_adjacency(graph)->left, lefts = 0;
  auto_free int32_t *sources = list_sources(graph, names, &count, error);
  if (!sources || !check_memory(80.0 * count * top, "so many links", error) ||
      !pairs_init(pairs, (int64_t)count * top, error))
    return FALSE;
  auto_free int32_t *rights = ps_alloc(count, sizeof(int32_t));
  if (!rights) return fail_memory(error);
  for (int32_t k = 0; k < count; k++)
    if (is_right_row(graph, sources[k]))
      rights[k - lefts] = sources[k];
    else
      sources[lefts++] = sources[k];
  /* In a one-mode graph `left` is 0, so the first call has every source and every target. */
  g_auto(SerialBlas) guard = {0};
  return serial_blas_begin(&guard, self, error) &&
         add_top(self, graph, x, sources, lefts, (PsTargets){left, x->vertices - left}, top, pairs,
                 error) &&
         add_top(self, graph, x, rights, count - lefts, (PsTargets){0, left}, top, pairs, error);
}

static gboolean add_column(PredsubResult *result, PredsubArray *column) {
  if (!column) return FALSE;
  predsub_result_add_column(result, column);
  predsub_array_unref(column);
  return TRUE;
}

/* The side of each pair's source. */
static PredsubArray *list_sides(PredsubGraph *graph, const Pairs *pairs, GError **error) {
  g_auto(TextList) words = {0};
  for (int64_t k = 0; k < pairs->count; k++)
    if (!text_list_add(&words, side_word(is_right_row(graph, pairs->ends[0][k])), -1, error))
      return NULL;
  return text_list_finish(&words, "side", error);
}

static gboolean report_table(PredsubResult *result, PredsubGraph *graph, gboolean streamed,
                             Pairs *pairs, GError **error) {
  PsGraph known = adjacency_of(graph);
  auto_free double *probabilities = ps_alloc(pairs->count, sizeof(double));
  auto_free guint8 *present = ps_alloc(pairs->count, 1);
  if (!probabilities || !present) return fail_memory(error);
  g_autoptr(PredsubArray) sides = NULL;
  if (predsub_graph_get_sides(graph) && !(sides = list_sides(graph, pairs, error))) return FALSE;
  for (int64_t k = 0; k < pairs->count; k++) {
    probabilities[k] = CLAMP(pairs->scores[k], 0, 1);
    present[k] = ps_graph_find(&known, pairs->ends[0][k], pairs->ends[1][k]) >= 0;
    for (int end = 0; end < 2; end++)
      pairs->ends[end][k] = predsub_graph_get_adjacency(graph)->vertex_of[pairs->ends[end][k]];
  }
  return add_column(result, array_select(predsub_graph_get_names(graph), "source", pairs->ends[0],
                                         pairs->count, error)) &&
         add_column(result, array_select(predsub_graph_get_names(graph), "target", pairs->ends[1],
                                         pairs->count, error)) &&
         (!sides || add_column(result, g_steal_pointer(&sides))) &&
         (known.weights ||
          add_column(result, array_take("probability", PREDSUB_ARRAY_FLOAT64, pairs->count, 0,
                                        g_steal_pointer(&probabilities), error))) &&
         add_column(result, array_take("score", PREDSUB_ARRAY_FLOAT64, pairs->count, 0,
                                       g_steal_pointer(&pairs->scores), error)) &&
         (streamed || add_column(result, array_take("edge", PREDSUB_ARRAY_BOOLEAN, pairs->count, 0,
                                                    g_steal_pointer(&present), error)));
}

static void describe(PredsubResult *result, int64_t count, gboolean given) {
  PredsubArray *scores = predsub_result_find_array(result, "score");
  int64_t best = 0;
  for (int64_t k = 1; k < count; k++)
    if (predsub_array_get_number(scores, k, 0) > predsub_array_get_number(scores, best, 0))
      best = k;
  report_count(result, "pairs", count);
  report_line(result, given ? "Scored %s." : "Found %s.",
              given ? counted(count, "pair", "pairs").text
                    : counted(count, "likely missing edge", "likely missing edges").text);
  if (count > 0)
    report_line(
        result, "The highest score is %s, for %s and %s.",
        rounded(predsub_array_get_number(scores, best, 0), 3).text,
        quoted(predsub_array_get_text(predsub_result_find_array(result, "source"), best), -1).text,
        quoted(predsub_array_get_text(predsub_result_find_array(result, "target"), best), -1).text);
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubModel) model = NULL;
  g_autoptr(PredsubArray) given = NULL;
  g_object_get(self, "model", &model, "pairs", &given, NULL);
  const char *stray =
      given ? first_given(self, (const char *const[]){"top", "sources", NULL}) : NULL;
  if (stray)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--%s is for finding missing edges, not for scoring given pairs", stray);
  gboolean streamed = fitted_has(model, "streamed");
  if (streamed && !given)
    return fail(
        error, PREDSUB_ERROR_USAGE,
        "a model from --stream does not know which edges are missing; give it PAIRS to score");
  g_auto(PsEmbedding) x = {0};
  g_auto(Pairs) pairs = {0};
  if (!fitted_estimate(model, &x, error) ||
      !(given ? score_given(model, &x, given, &pairs, error)
              : find_top(self, model, &x, &pairs, error)) ||
      !report_table(result, predsub_model_get_graph(model), streamed, &pairs, error))
    return FALSE;
  report_count(result, "vertices", x.vertices);
  report_signature(result, &x);
  describe(result, pairs.count, given != NULL);
  return TRUE;
}

static void predsub_links_class_init(PredsubOperationClass *klass) {
  klass->name = "links";
  klass->summary = "Score given pairs under a model, or find each vertex's likeliest missing edges";
  klass->example = "graph.model --top 5 --out links.csv";
  klass->output = PREDSUB_OUTPUT_ROWS;
  klass->compute = compute;
  add_input(klass, "model", "MODEL", "A model from embed --save", PREDSUB_TYPE_MODEL,
            PREDSUB_OPTION_PLAIN);
  add_input(klass, "pairs", "PAIRS", "An edge list of the pairs to score", PREDSUB_TYPE_ARRAY,
            PREDSUB_OPTION_OPTIONAL);
  add_integer(klass, "top", "K", "Missing edges to find for each vertex", 1, 10000, 10);
  add_list(klass, "sources", "NAMES_FILE", "The vertices to find them for, if not all");
}
