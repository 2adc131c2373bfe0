/* links: scores for given pairs, or each vertex's likeliest missing edges. */
#include "links/blend-top.h"
#include "pairs.h"
#include "query.h"
#include "report.h"

DEFINE_OPERATION(PredsubLinks, predsub_links)

static gboolean score_given(Scorer *scorer, PredsubArray *given, Pairs *pairs,
                            PredsubResult *result, GError **error) {
  PsContext context = context_of(scorer->operation);
  if (!pairs_from_names(pairs, &context, scorer->graph, given, error)) return FALSE;
  pairs_warn_of_unknown(pairs, scorer->graph, scorer_input(scorer), result);
  if (!scorer_fit(scorer, result, error)) return FALSE;
  if (scorer->method == BY_BLEND)
    return check_status(ps_blend_score(&context, ps_blend_of(&scorer->blend), pairs->ends[0],
                                       pairs->ends[1], pairs->count, pairs->scores),
                        error);
  ps_links_score(&context, &scorer->estimate, pairs->ends[0], pairs->ends[1], pairs->count,
                 pairs->scores);
  return TRUE;
}

/* Fills `pairs` with each source's --top likeliest missing edges. */
static gboolean find_top(Scorer *scorer, Pairs *pairs, PredsubResult *result, GError **error) {
  enum { BYTES_PER_LINK = 100 }; /* an estimate */
  g_auto(Query) asked = {0};
  if (!query_read(&asked, scorer, error)) return FALSE;
  PsLinkQuery query = asked.query;
  int64_t count = (int64_t)query.count * query.top;
  if (!check_memory(BYTES_PER_LINK * (double)count, "so many links", error) ||
      !pairs_init(pairs, count, error) || !scorer_fit(scorer, result, error))
    return FALSE;
  auto_free PsLink *links = ps_alloc(count, sizeof(PsLink));
  if (!links) return fail_memory(error);
  PsContext context = context_of(scorer->operation);
  PsGraph known = adjacency_of(scorer->graph);
  PsStatus status = scorer->method == BY_BLEND
                        ? ps_blend_top(&context, ps_blend_of(&scorer->blend), query, links)
                        : ps_links_top(&context, &scorer->estimate, &known, shape_of(scorer->graph),
                                       query, links);
  for (int64_t k = 0; status == PS_OK && k < count; k++) {
    if (links[k].target < 0) continue;
    pairs->ends[0][pairs->count] = query.sources[k / query.top];
    pairs->ends[1][pairs->count] = links[k].target;
    pairs->scores[pairs->count++] = links[k].score;
  }
  if (scorer->method == BY_BLEND && asked.targets && !ps_blend_top_is_exact(query))
    report_warning(result,
                   "there are too many pairs to score them all, so each source's links come from a "
                   "shortlist of the targets; fewer --sources or --targets make the search exact");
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

static gboolean check_request(const Scorer *scorer, gboolean given, GError **error) {
  const char *misplaced =
      given ? first_changed(scorer->operation, OPTIONS("top", "sources", "targets")) : NULL;
  if (misplaced)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--%s is for finding missing edges, not for scoring given pairs", misplaced);
  return scorer_knows_edges(scorer) || given ||
         fail(
             error, PREDSUB_ERROR_USAGE,
             "a model from --stream does not know which edges are missing; give it PAIRS to score");
}

static double clipped(double score) { return CLAMP(score, 0, 1); }

static double from_log_odds(double score) { return 1 / (1 + exp(-score)); }

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubArray) given = NULL;
  g_object_get(self, "pairs", &given, NULL);
  g_auto(Scorer) scorer = {0};
  g_auto(SerialBlas) guard = {0};
  g_auto(Pairs) pairs = {0};
  if (!scorer_read(&scorer, self, error) || !check_request(&scorer, given != NULL, error))
    return FALSE;
  gboolean needs_blas = scorer.method == BY_BLEND || !scorer.model || !given;
  if ((needs_blas && !serial_blas_begin(&guard, self, error)) ||
      !(given ? score_given(&scorer, given, &pairs, result, error)
              : find_top(&scorer, &pairs, result, error)))
    return FALSE;
  PsContext context = context_of(self);
  PairColumns columns = {scorer.method == BY_BLEND                 ? from_log_odds
                         : predsub_graph_is_weighted(scorer.graph) ? NULL
                                                                   : clipped,
                         scorer_knows_edges(&scorer)};
  if (!pairs_report(&pairs, &context, scorer.graph, columns, result, error)) return FALSE;
  report_count(result, "vertices", predsub_graph_get_vertex_count(scorer.graph));
  if (given) report_unused(result, self, OPTIONS("top"), "when pairs are given");
  describe(result, &pairs, scorer.method);
  scorer_report(&scorer, result);
  return TRUE;
}

static void predsub_links_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {{"links", "The pairs, with their scores"}, {NULL}};
  klass->name = "links";
  klass->summary = "Find each vertex's likeliest missing edges, or score given pairs";
  klass->example = "edges.csv --top 5 --out links.csv";
  klass->output = PREDSUB_OUTPUT_ROWS;
  klass->compute = compute;
  klass->tables = tables;
  klass->sharing = PREDSUB_SHARING_NEVER;
  add_graph_or_model(klass, "A graph, or a model from embed --save");
  add_input(klass, "pairs", "PAIRS", "An edge list of the pairs to score", PREDSUB_TYPE_ARRAY,
            PREDSUB_OPTION_OPTIONAL);
  static const char *const methods[] = {[BY_MODEL] = "model", [BY_BLEND] = "blend"};
  add_enum(
      klass, "method",
      "Score by the model's estimate, or blend that with short paths, which finds more on real "
      "graphs. For a graph the default is the blend",
      methods, G_N_ELEMENTS(methods));
  add_integer(klass, "top", "K", "Missing edges to find for each vertex", 1, 10000, 10);
  add_list(klass, "sources", "NAMES_FILE", "The vertices to find them for, if not all");
  add_list(klass, "targets", "NAMES_FILE", "The vertices that they may link to, if not all");
}
