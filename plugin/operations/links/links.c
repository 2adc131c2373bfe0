/* links: scores for given pairs, or each vertex's likeliest missing edges. */
#include "fitted.h"
#include "links/blend-fit.h"
#include "pairs.h"
#include "report.h"

DEFINE_OPERATION(PredsubLinks, predsub_links)

typedef enum { BY_MODEL, BY_BLEND } LinkMethod;

/* What scores pairs: the model's estimate, or the blend. */
typedef struct {
  LinkMethod method;
  PredsubGraph *graph;
  PsEmbedding estimate;
  PsEvidence evidence;
  PsLogistic weights;
  PsLinkTrial trial;
} Scorer;

static void scorer_clear(Scorer *scorer) {
  ps_embedding_clear(&scorer->estimate);
  ps_evidence_clear(&scorer->evidence);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scorer, scorer_clear)

static gboolean scorer_fit(Scorer *scorer, PredsubOperation *self, PredsubModel *model,
                           GError **error) {
  PsContext context = context_of(self);
  if (scorer->method == BY_MODEL) return fitted_estimate(&context, model, &scorer->estimate, error);
  PsGraph graph = adjacency_of(scorer->graph);
  PsShape shape = shape_of(scorer->graph);
  int dim = fitted_kind(model) != KIND_ADJACENCY
                ? PS_AUTO_DIM
                : MIN(ps_shape_rank(shape),
                      predsub_array_get_columns(predsub_model_find_array(model, "x")));
  PsStatus status =
      ps_blend_fit(&context, &graph, shape, dim, seed_of(self), &scorer->weights, &scorer->trial);
  if (status == PS_NO_EDGES)
    return fail(error, PREDSUB_ERROR_DATA,
                "the graph has too few edges, or too few missing ones, to fit a blend on; use "
                "--method model");
  if (status == PS_OK)
    status = ps_evidence_init(&context, &graph, shape, dim, seed_of(self), &scorer->evidence);
  /* The weights were fitted with some edges hidden, so the signals are scaled to that density. */
  scorer->evidence.thinning = (float)(1 - PS_HIDDEN_SHARE);
  return check_status(status, error);
}

static gboolean score_given(PredsubOperation *self, const Scorer *scorer, Pairs *pairs,
                            GError **error) {
  PsContext context = context_of(self);
  if (scorer->method == BY_BLEND)
    return check_status(ps_blend_score(&context, (PsBlend){&scorer->evidence, &scorer->weights},
                                       pairs->ends[0], pairs->ends[1], pairs->count, pairs->scores),
                        error);
  ps_links_score(&context, &scorer->estimate, pairs->ends[0], pairs->ends[1], pairs->count,
                 pairs->scores);
  return TRUE;
}

/* The rows of the vertices named. Without names, those of all vertices, or of the left side of a
 * two-mode graph. */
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

/* Fills `pairs` with each source's --top likeliest missing edges. */
static gboolean find_top(PredsubOperation *self, PredsubModel *model, Scorer *scorer, Pairs *pairs,
                         GError **error) {
  g_auto(GStrv) names = NULL;
  int top = 0;
  g_object_get(self, "sources", &names, "top", &top, NULL);
  PsGraph known = adjacency_of(scorer->graph);
  top = MIN(top, known.vertices);
  int32_t count = 0;
  auto_free int32_t *sources = list_sources(scorer->graph, names, &count, error);
  enum { BYTES_PER_LINK = 100 }; /* an estimate */
  if (!sources || !sort_by_side(scorer->graph, sources, count, error) ||
      !check_memory((double)BYTES_PER_LINK * count * top, "so many links", error) ||
      !pairs_init(pairs, (int64_t)count * top, error) || !scorer_fit(scorer, self, model, error))
    return FALSE;
  auto_free PsLink *links = ps_alloc((int64_t)count * top, sizeof(PsLink));
  if (!links) return fail_memory(error);
  PsContext context = context_of(self);
  PsStatus status = scorer->method == BY_BLEND
                        ? ps_blend_top(&context, (PsBlend){&scorer->evidence, &scorer->weights},
                                       sources, count, top, links)
                        : ps_links_top(&context, &scorer->estimate, &known, shape_of(scorer->graph),
                                       sources, count, top, links);
  for (int64_t k = 0; status == PS_OK && k < (int64_t)count * top; k++) {
    if (links[k].target < 0) continue;
    pairs->ends[0][pairs->count] = sources[k / top];
    pairs->ends[1][pairs->count] = links[k].target;
    pairs->scores[pairs->count++] = links[k].score;
  }
  return check_status(status, error);
}

static void describe(PredsubResult *result, const Pairs *pairs, LinkMethod method) {
  const char *what = method == BY_BLEND ? "probability" : "score";
  const double *values = array_data(predsub_result_find_array(result, what));
  int64_t best = -1, scored = 0;
  for (int64_t k = 0; k < pairs->count; k++) {
    scored += !isnan(values[k]);
    if (best < 0 ? !isnan(values[k]) : values[k] > values[best]) best = k;
  }
  report_count(result, "pairs", pairs->count);
  report_line(result, pairs->given ? "Scored %s." : "Found %s.",
              pairs->given ? counted(scored, "pair", "pairs").text
                           : counted(scored, "likely missing edge", "likely missing edges").text);
  if (best >= 0)
    report_line(
        result, "The highest %s is %s, for %s and %s.", what, rounded(values[best], 3).text,
        quoted(predsub_array_get_text(predsub_result_find_array(result, "source"), best), -1).text,
        quoted(predsub_array_get_text(predsub_result_find_array(result, "target"), best), -1).text);
}

/* Reports the precision of the blend and of the simpler rules on edges that were held out. */
static void report_trial(PredsubResult *result, const Scorer *scorer) {
  static const char *const keys[PS_LINK_RULES] = {
      [PS_BY_BLEND] = "blend", [PS_BY_ESTIMATE] = "model", [PS_BY_ADAMIC_ADAR] = "adamic_adar"};
  const PsLinkTrial *trial = &scorer->trial;
  if (trial->sources == 0) return;
  /* The two sides of a two-mode graph have no neighbours in common. */
  gboolean two_mode = predsub_graph_get_sides(scorer->graph) != NULL;
  Short percents[PS_LINK_RULES];
  GVariantBuilder precisions;
  g_variant_builder_init(&precisions, G_VARIANT_TYPE("a{sd}"));
  for (PsLinkRule rule = 0; rule < PS_LINK_RULES; rule++) {
    double precision =
        (double)trial->found[rule] / PS_TRIAL_TOP / trial->rounds / (double)trial->sources;
    percents[rule] = rounded(100 * precision, 3);
    if (rule != PS_BY_ADAMIC_ADAR || !two_mode)
      g_variant_builder_add(&precisions, "{sd}", keys[rule], precision);
  }
  predsub_result_set_value(result, "held_out_precision", g_variant_builder_end(&precisions));
  report_count(result, "held_out_sources", trial->sources);
  report_count(result, "held_out_rounds", trial->rounds);
  report_count(result, "held_out_edges", trial->hidden);
  g_autofree char *adamic_adar =
      g_strdup_printf(", and %s%% by Adamic-Adar", percents[PS_BY_ADAMIC_ADAR].text);
  report_line(
      result,
      "With a tenth of the edges hidden, %s%% of each vertex's top %d links were hidden edges. It "
      "was %s%% by the embedding alone%s.",
      percents[PS_BY_BLEND].text, PS_TRIAL_TOP, percents[PS_BY_ESTIMATE].text,
      two_mode ? "" : adamic_adar);
  report_line(result, "That trial was on %s that the blend had not learnt from, with %s in %s.",
              counted(trial->sources, "vertex", "vertices").text,
              counted(trial->hidden, "hidden edge", "hidden edges").text,
              counted(trial->rounds, "round", "rounds").text);
}

static gboolean check_request(PredsubOperation *self, PredsubModel *model, LinkMethod method,
                              gboolean given, GError **error) {
  const char *misplaced = given ? first_changed(self, OPTIONS("top", "sources")) : NULL;
  gboolean streamed = fitted_has(model, "streamed");
  if (misplaced)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--%s is for finding missing edges, not for scoring given pairs", misplaced);
  if (!predsub_model_find_array(model, "x"))
    return fail(error, PREDSUB_ERROR_USAGE, "the model is empty");
  if (streamed && method == BY_BLEND)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the blend needs the edges, which a model from --stream does not keep; fit it "
                "without --stream");
  if (method == BY_MODEL && fitted_kind(model) == KIND_FEATURES)
    return fail(error, PREDSUB_ERROR_USAGE,
                "features estimate no probabilities; %sfit the model with another --kind",
                streamed ? "" : "give --method blend, or ");
  return !streamed || given ||
         fail(
             error, PREDSUB_ERROR_USAGE,
             "a model from --stream does not know which edges are missing; give it PAIRS to score");
}

static double clipped(double score) { return CLAMP(score, 0, 1); }

static double from_log_odds(double score) { return 1 / (1 + exp(-score)); }

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubModel) model = NULL;
  g_autoptr(PredsubArray) given = NULL;
  g_auto(Scorer) scorer = {0};
  g_object_get(self, "model", &model, "pairs", &given, "method", &scorer.method, NULL);
  PredsubGraph *graph = scorer.graph = predsub_model_get_graph(model);
  PsContext context = context_of(self);
  gboolean blend = scorer.method == BY_BLEND;
  PairColumns columns = {blend                              ? from_log_odds
                         : predsub_graph_is_weighted(graph) ? NULL
                                                            : clipped,
                         !fitted_has(model, "streamed")};
  g_auto(SerialBlas) guard = {0};
  g_auto(Pairs) pairs = {0};
  if (!check_request(self, model, scorer.method, given != NULL, error) ||
      ((blend || !given) && !serial_blas_begin(&guard, self, error)) ||
      !(given ? pairs_from_names(&pairs, &context, graph, given, result, error) &&
                    scorer_fit(&scorer, self, model, error) &&
                    score_given(self, &scorer, &pairs, error)
              : find_top(self, model, &scorer, &pairs, error)) ||
      !pairs_report(&pairs, &context, graph, columns, result, error))
    return FALSE;
  report_count(result, "vertices", predsub_graph_get_vertex_count(graph));
  report_word(result, "method", choice_word(self, "method", scorer.method));
  report_signature(result, blend ? &scorer.evidence.estimate : &scorer.estimate);
  if (given) report_unused(result, self, OPTIONS("top"), "when pairs are given");
  describe(result, &pairs, scorer.method);
  report_trial(result, &scorer);
  return TRUE;
}

static void predsub_links_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {{"links", "The pairs, with their scores"}, {NULL}};
  klass->name = "links";
  klass->summary = "Score given pairs under a model, or find each vertex's likeliest missing edges";
  klass->example = "graph.model --top 5 --out links.csv";
  klass->output = PREDSUB_OUTPUT_ROWS;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_NEVER;
  add_input(klass, "model", "MODEL", "A model from embed --save", PREDSUB_TYPE_MODEL,
            PREDSUB_OPTION_PLAIN);
  add_input(klass, "pairs", "PAIRS", "An edge list of the pairs to score", PREDSUB_TYPE_ARRAY,
            PREDSUB_OPTION_OPTIONAL);
  static const char *const methods[] = {[BY_MODEL] = "model", [BY_BLEND] = "blend"};
  add_enum(
      klass, "method",
      "Score by the model's estimate, or blend that with short paths, which finds more on real "
      "graphs",
      methods, G_N_ELEMENTS(methods));
  add_integer(klass, "top", "K", "Missing edges to find for each vertex", 1, 10000, 10);
  add_list(klass, "sources", "NAMES_FILE", "The vertices to find them for, if not all");
}
