#include "test-report.h"

#include "report.h"

#include <math.h>

static const char *const COMPONENT_KEYS[PS_COMPONENTS] = {"communities", "diffuse", "local"};

static void summarise(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  const PsTestOptions *options = run->options;
  report_count(result, "vertices", predsub_graph_get_vertex_count(run->matching->graph));
  report_sides(result, run->matching->graph);
  report_count(result, "vertices_shared", run->matching->shared);
  report_count(result, "vertices_only_a", run->matching->only[0]);
  report_count(result, "vertices_only_b", run->matching->only[1]);
  report_count(result, "edges_a", run->edges[0]);
  report_count(result, "edges_b", run->edges[1]);
  report_word(result, "method", choice_word(run->operation, "method", options->method));
  report_word(result, "null", choice_word(run->operation, "null", options->null));
  if (options->method != PS_TEST_ANCHORED)
    report_word(result, "norm", choice_word(run->operation, "norm", options->norm));
  report_number(result, "statistic", verdict->statistic);
  report_number(result, "p_value", verdict->p_value);
  report_count(result, "replicates", options->replicates);
  report_count(result, "dim", verdict->dim);
  report_count(result, "size", verdict->plan.size);
  if (run->scaled) report_number(result, "scale", (double)run->edges[0] / (double)run->edges[1]);
  report_count(result, "seed", (gint64)options->embed.seed);
  report_number(result, "alpha", run->alpha);
}

static void state_finding(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  static const char *const names[] = {"anchored test", "PredSubTest", "PureSubTest", "ASE test",
                                      "estSS test"};
  const PsTestOptions *options = run->options;
  const Matching *matching = run->matching;
  const char *beyond = run->scaled ? " beyond their densities" : "";
  gboolean least = verdict->p_value * (options->replicates + 1) < 1.5;
  report_line(result,
              verdict->p_value <= run->alpha
                  ? "The graphs differ%s (p = %s%s)."
                  : "There is no evidence that the graphs differ%s (p = %s%s).",
              beyond, rounded(verdict->p_value, 3).text,
              least ? ", the least that these replicates can give" : "");
  report_line(result, "Method: %s in %s, with %s of the %s.", names[options->method],
              counted(verdict->dim, "dimension", "dimensions").text,
              counted(options->replicates, "replicate", "replicates").text,
              options->null == PS_NULL_SWAP ? "swap null" : "parametric bootstrap");
  report_line(result, "Compared %s with %s and %s. Names: %s shared, %s only in A, %s only in B.",
              counted(predsub_graph_get_vertex_count(matching->graph), "vertex", "vertices").text,
              grouped(run->edges[0]).text, counted(run->edges[1], "edge", "edges").text,
              grouped(matching->shared).text, grouped(matching->only[0]).text,
              grouped(matching->only[1]).text);
  if (run->scaled)
    report_line(result,
                "A is %s times as dense as B. The denser was thinned at random to match, which "
                "would be exact were that ratio known; as it is estimated, the test leans slightly "
                "against rejecting.",
                rounded((double)run->edges[0] / (double)run->edges[1], 4).text);
}

static void report_components(const PsVerdict *verdict, PredsubResult *result) {
  GVariantBuilder all;
  g_variant_builder_init(&all, G_VARIANT_TYPE("a{sa{sd}}"));
  for (int c = 0; c < PS_COMPONENTS; c++)
    g_variant_builder_add_parsed(&all, "{%s, {'statistic': %d, 'p_value': %d}}", COMPONENT_KEYS[c],
                                 verdict->components[c], verdict->component_p_values[c]);
  predsub_result_set_value(result, "components", g_variant_builder_end(&all));
  report_number(result, "effect_size", verdict->effect);
  const double *p = verdict->component_p_values;
  report_line(
      result,
      "Shifts between communities: p = %s. Many small moves: p = %s. A few large moves: p = %s.",
      rounded(p[PS_COMMUNITIES], 3).text, rounded(p[PS_DIFFUSE], 3).text,
      rounded(p[PS_LOCAL], 3).text);
  report_line(result,
              "Effect size: the difference is about %s%% of the structure that the graphs share.",
              rounded(100 * verdict->effect, 2).text);
}

static void warn(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  const PsTestOptions *options = run->options;
  double a = (double)run->edges[0], b = (double)run->edges[1],
         differing = 2 * (double)predsub_graph_get_edge_count(run->matching->graph) - a - b;
  gint64 lone = predsub_graph_get_vertex_count(run->matching->graph) - run->matching->shared;
  if (!run->scaled && !run->matching->sides->weights && fabs(a - b) > 3.3 * sqrt(differing))
    report_warning(result,
                   "the densities differ (%s and %s), which alone makes the graphs differ; "
                   "--scaled asks whether anything else does",
                   grouped(run->edges[0]).text, counted(run->edges[1], "edge", "edges").text);
  if (run->matching->attribute) {
    report_word(result, "matched_by", run->matching->attribute);
    report_warning(result,
                   "matched the vertices by their attribute %s, as the graphs' ids do not agree "
                   "with it; --names id matches by those",
                   quoted(run->matching->attribute, -1).text);
  }
  if (lone > 0)
    report_warning(result,
                   "%s in one graph only, and isolated in the other; --vertices common leaves such "
                   "vertices out",
                   counted(lone, "vertex is", "vertices are").text);
  if (1.0 / (options->replicates + 1) > run->alpha)
    report_warning(result, "with %s, p cannot reach %s; raise --replicates",
                   counted(options->replicates, "replicate", "replicates").text,
                   rounded(run->alpha, 3).text);
  if (options->method != PS_TEST_ANCHORED) report_fallback(result, &options->embed, &verdict->plan);
  if (options->null != PS_NULL_BOOTSTRAP) return;
  report_clipping(result, verdict->clipping);
  if (verdict->lacks_variance)
    report_warning(
        result,
        "the fitted model lacks the graphs' variance: swapping their edges gives statistics %s "
        "times the bootstrap's, so this p-value is too small; use --null swap",
        rounded(verdict->swap_ratio, 3).text);
}

static int compare_scores(const void *a, const void *b, void *data) {
  const double *scores = data;
  int32_t i = *(const int32_t *)a, j = *(const int32_t *)b;
  return scores[i] != scores[j] ? (scores[i] < scores[j]) - (scores[i] > scores[j]) : i - j;
}

/* The matched graph's vertices are in the order of its rows, so either indexes the verdict. */
static gboolean rank_vertices(const TestRun *run, const PsVerdict *verdict, PredsubResult *result,
                              GError **error) {
  enum { LISTED = 10, SPOKEN = 5 };
  PredsubArray *names = predsub_graph_get_names(run->matching->graph);
  int32_t vertices = run->matching->sides->vertices, changed = 0;
  int32_t *order = ps_alloc(vertices, sizeof(int32_t));
  if (!order) return fail_memory(error);
  for (int32_t k = 0; k < vertices; k++) order[k] = k;
  qsort_r(order, (size_t)vertices, sizeof(int32_t), compare_scores, verdict->scores);

  GVariantBuilder top;
  g_autoptr(GPtrArray) spoken = g_ptr_array_new_with_free_func(g_free);
  g_variant_builder_init(&top, G_VARIANT_TYPE("aa{sv}"));
  for (int32_t k = 0; k < MIN(vertices, LISTED); k++)
    g_variant_builder_add_parsed(&top, "{'name': <%s>, 'score': <%d>, 'p_adjusted': <%d>}",
                                 predsub_array_get_text(names, order[k]), verdict->scores[order[k]],
                                 verdict->adjusted[order[k]]);
  for (; changed < vertices && verdict->adjusted[order[changed]] <= run->alpha; changed++)
    g_ptr_array_add(
        spoken, changed < SPOKEN
                    ? g_strdup_printf(
                          "%s (%s)", quoted(predsub_array_get_text(names, order[changed]), -1).text,
                          rounded(verdict->adjusted[order[changed]], 2).text)
                    : NULL);
  report_count(result, "changed", changed);
  predsub_result_set_value(result, "most_changed", g_variant_builder_end(&top));
  g_autofree char *list = listed(spoken, SPOKEN);
  if (changed > 0)
    report_line(result, "%s changed, with family-wise adjusted p: %s.",
                counted(changed, "vertex", "vertices").text, list);
  else
    report_line(result, "No single vertex changed significantly.");
  return report_array(result, "order", PREDSUB_ARRAY_INT32, vertices, order, error);
}

gboolean test_report(const TestRun *run, PsVerdict *verdict, PredsubResult *result,
                     GError **error) {
  int replicates = run->options->replicates;
  predsub_result_set_graph(result, run->matching->graph);
  summarise(run, verdict, result);
  state_finding(run, verdict, result);
  if (run->options->method == PS_TEST_ANCHORED) report_components(verdict, result);
  warn(run, verdict, result);
  if (!rank_vertices(run, verdict, result, error)) return FALSE;
  report_numbers(result, "null_sample", verdict->null_sample, replicates);
  return report_array(result, "null_sample", PREDSUB_ARRAY_FLOAT64, replicates,
                      g_steal_pointer(&verdict->null_sample), error) &&
         report_column(result, "score", PREDSUB_ARRAY_FLOAT64, 0, g_steal_pointer(&verdict->scores),
                       error) &&
         report_column(result, "p_adjusted", PREDSUB_ARRAY_FLOAT64, 0,
                       g_steal_pointer(&verdict->adjusted), error);
}
