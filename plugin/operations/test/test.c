/* test: whether two graphs on the same vertices differ, and at which vertices. */
#include "compare/two-sample.h"
#include "estimator.h"
#include "findings.h"
#include "graph/weights.h"
#include "report.h"
#include "test-report.h"
#include "units/pair.h"

DEFINE_OPERATION(PredsubTest, predsub_test)

/* The values of the option "vertices". */
typedef enum { VERTICES_UNION, VERTICES_COMMON } VertexSet;

static gboolean read_options(PredsubOperation *self, gboolean weighted, PsTestOptions *options,
                             TestRun *run, GError **error) {
  g_object_get(self, "method", &options->method, "null", &options->null, "norm", &options->norm,
               "replicates", &options->replicates, "scaled", &run->scaled, "alpha", &run->alpha,
               NULL);
  gboolean anchored = options->method == PS_TEST_ANCHORED;
  if (options->replicates == 0) options->replicates = anchored ? 999 : 199;
  if (anchored && options->null == PS_NULL_BOOTSTRAP)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the anchored test rests on a basis that swaps leave unchanged, so it has no "
                "bootstrap; add --method predsub for the paper's test");
  if (anchored && options->norm != PS_NORM_FROBENIUS)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the anchored test already looks at both the whole graph and single vertices, so "
                "it takes no --norm; add --method predsub for the paper's test");
  if (!anchored && is_changed(self, "ties-by"))
    return fail(error, PREDSUB_ERROR_USAGE,
                "only the anchored test says which ties changed; leave out --ties-by or --method");
  if (weighted && options->null == PS_NULL_BOOTSTRAP)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the bootstrap draws Bernoulli edges, which have no weights; use --null swap, or "
                "leave out --weighted");
  if (weighted && run->scaled && run->units->unit == UNIT_EDGE)
    return fail(error, PREDSUB_ERROR_USAGE,
                "--scaled thins edges, which does not rescale weights; leave out --weighted, or "
                "rescale them first");
  return TRUE;
}

/* Drops edges of the denser graph at random, to match the density of the other. Keeping each edge
 * with probability c turns Bernoulli(P) into Bernoulli(cP). */
static gboolean thin_denser(GraphPair *pair, const gint64 edges[2], uint64_t seed, GError **error) {
  int denser = edges[1] > edges[0];
  if (edges[!denser] == 0)
    return fail(
        error, PREDSUB_ERROR_DATA,
        "graph %c has no edges among the compared vertices, so --scaled has no ratio to estimate",
        'A' + !denser);
  PsGraph thinned;
  if (!check_status(ps_graph_thin(&pair->sides[denser],
                                  (double)edges[!denser] / (double)edges[denser], seed, &thinned),
                    error))
    return FALSE;
  ps_graph_clear(&pair->sides[denser]);
  pair->sides[denser] = thinned;
  return TRUE;
}

/* Ranks among the weights of both graphs are the same after any swap, so the swap null stays exact.
 */
static gboolean rank_together(GraphPair *pair, GError **error) {
  double *ranks[2];
  for (int k = 0; k < 2; k++) ranks[k] = ps_rank_weights(&pair->sides[k], pair->sides, 2);
  for (int k = 0; k < 2; k++) {
    free(pair->sides[k].weights);
    pair->sides[k].weights = ranks[k];
  }
  return (ranks[0] && ranks[1]) || fail_memory(error);
}

static gboolean report_both_positions(const PsContext *context, const GraphPair *pair,
                                      PsEmbedOptions options, PredsubResult *result,
                                      GError **error) {
  g_auto(PsEmbedding) a = {0}, b = {0};
  if (!check_status(ps_embed_together(context, pair->sides, &options, &a, &b), error)) return FALSE;
  PsShape shape = shape_of(pair->graph);
  if (shape.kind == PS_RECTANGULAR) {
    ps_embedding_join_sides(&a, shape.left);
    ps_embedding_join_sides(&b, shape.left);
  }
  report_signature(result, &a);
  report_numbers(result, "eigenvalues", a.values, a.dim);
  /* Of a directed graph, these are the out positions. */
  return report_reals(result, "a", a.dim, g_steal_pointer(&a.positions), a.single, error) &&
         report_reals(result, "b", b.dim, g_steal_pointer(&b.positions), b.single, error);
}

static gboolean test_edges(TestRun *run, GraphPair *pair, PsTestOptions *options,
                           Estimator *estimator, PredsubGraph *a, PsVerdict *verdict,
                           GError **error) {
  static const PsMethod estimators[] = {[PS_TEST_ANCHORED] = PS_METHOD_PREDSUB,
                                        [PS_TEST_PREDSUB] = PS_METHOD_PREDSUB,
                                        [PS_TEST_PURESUB] = PS_METHOD_PREDSUB,
                                        [PS_TEST_ASE] = PS_METHOD_ASE,
                                        [PS_TEST_ESTSS] = PS_METHOD_ESTSS};
  PsContext context = context_of(run->operation);
  if (!estimator_read(estimator, run->operation, estimators[options->method], pair->graph, error) ||
      !check_transform(run->operation, a, error) ||
      (estimator->ranked && !rank_together(pair, error)))
    return FALSE;
  for (int k = 0; k < 2; k++)
    if (!check_status(ps_graph_check_scale(&pair->sides[k], PS_MOST_TESTED_STRENGTH), error))
      return FALSE;
  options->embed = estimator->options;
  return (!run->scaled || thin_denser(pair, run->edges, options->embed.seed, error)) &&
         check_status(ps_test(&context, pair->sides, options, verdict), error);
}

static gboolean test_events(TestRun *run, PsTestOptions *options, PsVerdict *verdict,
                            PredsubResult *result, GError **error) {
  const TestUnits *units = run->units;
  PsContext context = context_of(run->operation);
  estimator_report_unused_cap(run->operation, result);
  report_unused(
      result, run->operation,
      OPTIONS("positive", "size", "sampling", "subsample", "refine", "tol", "diagonal", "parts"),
      "here, as it is for tests that exchange edges; --unit edge runs one");
  for (int k = 0; k < 2; k++)
    if (run->edges[k] == 0) run->edges[k] = (gint64)ps_events_count_pairs(&units->history.sides[k]);
  return estimator_read_basis(&options->embed, run->operation, run->pair->graph, error) &&
         check_status(
             ps_test_events(&context, &units->history, &units->assignment, options, verdict),
             error);
}

/* Matches the vertices of the two graphs. A graph that holds only events is first expanded into
 * edges, if edges are the units or --positions needs them. */
static gboolean match(GraphPair *pair, PredsubOperation *self, PredsubGraph *graphs[2], Unit unit,
                      GError **error) {
  VertexSet vertices = VERTICES_UNION;
  int least_degree = 0;
  g_object_get(self, "vertices", &vertices, "min-degree", &least_degree, NULL);
  g_autoptr(GPtrArray) own = g_ptr_array_new_with_free_func(g_object_unref);
  for (int k = 0; k < 2; k++) {
    const PredsubEvents *events = predsub_graph_get_events(graphs[k]);
    PredsubGraph *graph =
        events && events->only && (unit == UNIT_EDGE || is_changed(self, "positions"))
            ? copy_with_names(graphs[k], predsub_graph_get_names(graphs[k]), error)
            : g_object_ref(graphs[k]);
    if (!graph) return FALSE;
    g_ptr_array_add(own, graph);
  }
  return graph_pair_init(pair, (PredsubGraph **)own->pdata,
                         (MatchRule){vertices == VERTICES_COMMON, least_degree}, error);
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  g_autoptr(PredsubGraph) a = NULL, b = NULL;
  g_object_get(self, "a", &a, "b", &b, NULL);
  PredsubGraph *graphs[2] = {a, b};
  PsTestOptions options = {0};
  g_auto(GraphPair) pair = {0};
  g_auto(TestUnits) units = {0};
  g_auto(TieGroups) groups = {0};
  TestRun run = {self,   &options, &pair,
                 &units, &groups,  .rows_in_doubt = warn_of_unnamed_rows(graphs, 2, result)};
  if (!test_units_choose(&units, self, graphs, error) ||
      !read_options(self, predsub_graph_is_weighted(a), &options, &run, error) ||
      !match(&pair, self, graphs, units.unit, error) ||
      !test_units_gather(&units, self, graphs, &pair, error) ||
      !tie_groups_init(&groups, self, pair.graph, graphs, 2, error))
    return FALSE;
  options.groups = &groups.core;
  for (int k = 0; k < 2; k++) run.edges[k] = ps_graph_entries(&pair.sides[k]) / 2;

  g_auto(Estimator) estimator = {0};
  g_auto(SerialBlas) guard = {0};
  g_auto(PsVerdict) verdict = {0};
  if (!serial_blas_begin(&guard, self, error) ||
      !(units.unit == UNIT_EDGE ? test_edges(&run, &pair, &options, &estimator, a, &verdict, error)
                                : test_events(&run, &options, &verdict, result, error)) ||
      !test_report(&run, &verdict, result, error))
    return FALSE;
  if (units.unit == UNIT_EDGE) {
    estimator_report_unused(&estimator, self, result);
    estimator_report_dim(&estimator, &verdict.plan.scree, result);
  }
  if (options.method == PS_TEST_ANCHORED)
    report_unused(result, self, OPTIONS("norm"), "in the anchored test");
  options.embed.dim = verdict.dim;
  for (int k = 0; k < 2; k++) /* for hosts that show the inputs, or write to them */
    if (!report_array(result, k == 0 ? "vertex_a" : "vertex_b", PREDSUB_ARRAY_INT32,
                      pair.sides->vertices, g_steal_pointer(&pair.vertices[k]), error))
      return FALSE;
  PsContext context = context_of(self);
  return (!is_changed(self, "positions") ||
          report_both_positions(&context, &pair, options.embed, result, error)) &&
         tie_groups_report(options.method == PS_TEST_ANCHORED ? &groups : &(TieGroups){0}, result,
                           TRUE, error);
}

static void predsub_test_class_init(PredsubOperationClass *klass) {
  static const PredsubTableInfo tables[] = {
      {"vertices", "Each vertex's score and adjusted p-value"},
      TIES_TABLE,
      POOLED_COMMUNITIES_TABLE,
      COMPONENTS_TABLE,
      {NULL}};
  klass->name = "test";
  klass->summary = "Test whether two graphs on the same vertices differ, and find where";
  klass->example = "before.csv after.csv --out changed.csv";
  klass->output = PREDSUB_OUTPUT_VERTICES;
  klass->compute = compute;
  klass->tables = tables;
  klass->view = "pair";
  add_input(klass, "a", "A", "The first graph", PREDSUB_TYPE_GRAPH, PREDSUB_OPTION_PLAIN);
  add_input(klass, "b", "B", "The second graph; vertices are matched by name", PREDSUB_TYPE_GRAPH,
            PREDSUB_OPTION_PLAIN);
  test_units_add_option(klass);
  static const char *const methods[] = {[PS_TEST_ANCHORED] = "anchored",
                                        [PS_TEST_PREDSUB] = "predsub",
                                        [PS_TEST_PURESUB] = "puresub",
                                        [PS_TEST_ASE] = "ase",
                                        [PS_TEST_ESTSS] = "estss"};
  add_enum(klass, "method",
           "The anchored test, or the distance between two estimates as in the paper", methods,
           G_N_ELEMENTS(methods));
  static const char *const nulls[] = {[PS_NULL_SWAP] = "swap", [PS_NULL_BOOTSTRAP] = "bootstrap"};
  add_enum(
      klass, "null",
      "Swap the graphs' edges, which is exact, or draw from the fitted model as the paper does",
      nulls, G_N_ELEMENTS(nulls));
  static const char *const norms[] = {
      [PS_NORM_FROBENIUS] = "frobenius", [PS_NORM_TWO_TO_INFINITY] = "two-to-infinity"};
  add_enum(klass, "norm",
           "The distance in the paper's tests: over all pairs, or the largest for a vertex", norms,
           G_N_ELEMENTS(norms));
  add_auto_integer(
      klass, "replicates", "B",
      "Replicates of the null; auto is 999 for the anchored test and 199 for the others", 1,
      MOST_REPLICATES);
  static const char *const vertex_sets[] = {
      [VERTICES_UNION] = "union", [VERTICES_COMMON] = "common"};
  add_enum(klass, "vertices",
           "Take a vertex that one graph lacks as isolated there, or leave it out", vertex_sets,
           G_N_ELEMENTS(vertex_sets));
  add_integer(klass, "min-degree", "K",
              "Compare only the vertices with at least K edges in each graph", 0, G_MAXINT, 0);
  add_flag(klass, "scaled", "Allow the densities to differ: test whether P1 = c P2");
  add_number(klass, "alpha", "A", "The level at which the summary speaks of a difference", 0, 1,
             DEFAULT_ALPHA);
  add_flag(
      klass, "positions",
      "Add each graph's positions in the pooled graph's basis, as a1, a2, ... and b1, b2, ...");
  tie_groups_add_option(klass);
  estimator_add_options(klass);
}
