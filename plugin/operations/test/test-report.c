#include "test-report.h"

#include "report.h"
#include "test-trust.h"

#include <math.h>

static gboolean by_edges(const TestRun *run) { return run->units->unit == UNIT_EDGE; }

/* The edges or the events of A, over those of B. */
static double ratio_of(const TestRun *run) {
  const PsEvents *sides = run->units->history.sides;
  return by_edges(run) ? (double)run->edges[0] / (double)run->edges[1]
                       : (double)sides[0].count / (double)sides[1].count;
}

static void summarise(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  const PsTestOptions *options = run->options;
  report_count(result, "vertices", predsub_graph_get_vertex_count(run->pair->graph));
  report_sides(result, run->pair->graph);
  report_count(result, "vertices_shared", run->pair->shared);
  report_count(result, "vertices_only_a", run->pair->only[0]);
  report_count(result, "vertices_only_b", run->pair->only[1]);
  report_count(result, "edges_a", run->edges[0]);
  report_count(result, "edges_b", run->edges[1]);
  report_word(result, "unit", unit_word(run->units->unit));
  for (int k = 0; !by_edges(run) && k < 2; k++) {
    report_count(result, k == 0 ? "events_a" : "events_b", run->units->history.sides[k].count);
    report_count(result, k == 0 ? "units_a" : "units_b", run->units->assignment.units_of[k]);
  }
  report_word(result, "method", choice_word(run->operation, "method", options->method));
  report_word(result, "null", choice_word(run->operation, "null", options->null));
  if (options->method != PS_TEST_ANCHORED)
    report_word(result, "norm", choice_word(run->operation, "norm", options->norm));
  report_number(result, "statistic", verdict->statistic);
  report_number(result, "p_value", verdict->p_value);
  report_flag(result, "trusted", !test_doubt(run, verdict));
  report_count(result, "replicates", options->replicates);
  report_count(result, "dim", verdict->dim);
  report_count(result, "size", verdict->plan.size);
  if (run->scaled) report_number(result, "scale", ratio_of(run));
  report_count(result, "seed", (gint64)options->embed.seed);
  report_number(result, "alpha", run->alpha);
}

static void state_verdict(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  const char *doubt = test_doubt(run, verdict);
  g_autofree char *sentence = g_strdup_printf(
      verdict->p_value <= run->alpha ? "The graphs differ%s (%s)%s%s."
                                     : "There is no evidence that the graphs differ%s (%s)%s%s.",
      run->scaled ? " beyond their densities" : "",
      p_shown(verdict->p_value, run->options->replicates).text,
      doubt ? ", but this p-value cannot be trusted: " : "", doubt ? doubt : "");
  report_verdict(result, sentence);
}

static void state_method(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  static const char *const names[] = {[PS_TEST_ANCHORED] = "anchored test",
                                      [PS_TEST_PREDSUB] = "PredSubTest",
                                      [PS_TEST_PURESUB] = "PureSubTest",
                                      [PS_TEST_ASE] = "ASE test",
                                      [PS_TEST_ESTSS] = "estSS test"};
  const PsTestOptions *options = run->options;
  const GraphPair *pair = run->pair;
  const TestUnits *units = run->units;
  g_autofree char *null =
      by_edges(run)
          ? g_strdup(options->null == PS_NULL_SWAP ? "of the swap null"
                                                   : "of the parametric bootstrap")
          : g_strdup_printf(units->assignment.paired ? "that swap the graphs within each %s"
                                                     : "that exchange whole %ss",
                            unit_word(units->unit));
  report_line(result, "Method: %s in %s, with %s %s.", names[options->method],
              counted(verdict->dim, "dimension", "dimensions").text,
              counted(options->replicates, "replicate", "replicates").text, null);
  const int64_t *counts = by_edges(run) ? run->edges : units->assignment.units_of;
  report_line(result, "Compared %s with %s and %s. Names: %s shared, %s only in A, %s only in B.",
              counted(predsub_graph_get_vertex_count(pair->graph), "vertex", "vertices").text,
              grouped(counts[0]).text, units_counted(units->unit, counts[1]).text,
              grouped(pair->shared).text, grouped(pair->only[0]).text, grouped(pair->only[1]).text);
  if (run->scaled && by_edges(run))
    report_line(result,
                "A is %s times as dense as B. The denser was thinned at random to match, which "
                "would be exact were that ratio known; as it is estimated, the test leans slightly "
                "against rejecting.",
                rounded(ratio_of(run), 4).text);
  else if (run->scaled && units->assignment.thinned > 0)
    report_line(result,
                "A has %s times the events of B. The graphs share their %ss, which can be swapped "
                "only at equal volumes, so %s of the larger were left out at random.",
                rounded(ratio_of(run), 4).text, unit_word(units->unit),
                counted(units->assignment.thinned, "event", "events").text);
  else if (run->scaled)
    report_line(result,
                "A has %s times the events of B. Only their mix was tested, and none was left out.",
                rounded(ratio_of(run), 4).text);
}

static void report_findings(const TestRun *run, const PsVerdict *verdict, TableDraft *ties,
                            PredsubResult *result) {
  g_auto(Findings) findings;
  findings_init(&findings, run->alpha, "");
  findings_add_components(&findings, verdict);
  findings_set_effect(&findings, verdict->effect);
  findings_add_line(
      &findings, "Effect size: the difference is about %s of the structure that the graphs share.",
      effect_shown(verdict->effect).text);
  findings_add_ties(&findings, run->groups, verdict, ties, NULL);
  findings_report(&findings, result);
}

/* Warns if A and B differ clearly in their numbers of edges or events. Under the null each unit
 * falls in either graph with probability 1/2, so such a difference alone makes the test reject. */
static void warn_of_volume(const TestRun *run, PredsubResult *result) {
  const double critical_z = 3.3; /* a two-sided normal test at the level 0.001 */
  const TestUnits *units = run->units;
  gint64 a = by_edges(run) ? run->edges[0] : units->history.sides[0].count,
         b = by_edges(run) ? run->edges[1] : units->history.sides[1].count,
         exchanged =
             by_edges(run) ? 2 * predsub_graph_get_edge_count(run->pair->graph) - a - b : a + b;
  if (!run->scaled && (by_edges(run) ? !run->pair->sides->weights : units->unit == UNIT_EVENT) &&
      (double)llabs(a - b) > critical_z * sqrt((double)exchanged))
    report_warning(result,
                   "the densities differ (%s and %s), which alone makes the graphs differ; "
                   "--scaled asks whether anything else does",
                   grouped(a).text, units_counted(units->unit, b).text);
}

static void warn(const TestRun *run, const PsVerdict *verdict, PredsubResult *result) {
  const PsTestOptions *options = run->options;
  gint64 unshared = predsub_graph_get_vertex_count(run->pair->graph) - run->pair->shared;
  test_warn_of_units(run, verdict, result);
  warn_of_volume(run, result);
  if (run->pair->attribute) report_matching(result, run->pair->attribute);
  /* In a test of events, a vertex that one graph lacks just has no events there. */
  if (unshared > 0 && by_edges(run))
    report_warning(result,
                   "%s in one graph only, and isolated in the other; --vertices common leaves such "
                   "vertices out",
                   counted(unshared, "vertex is", "vertices are").text);
  warn_of_few_replicates(result, options->replicates, run->alpha);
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

gboolean test_report(const TestRun *run, PsVerdict *verdict, PredsubResult *result,
                     GError **error) {
  int replicates = run->options->replicates;
  predsub_result_set_graph(result, run->pair->graph);
  state_verdict(run, verdict, result);
  summarise(run, verdict, result);
  state_method(run, verdict, result);
  gboolean anchored = run->options->method == PS_TEST_ANCHORED;
  g_autoptr(TableDraft) ties = tie_table_new(NULL);
  if (anchored) report_findings(run, verdict, ties, result);
  warn(run, verdict, result);
  if (!table_draft_report(ties, result, "ties", error) ||
      !report_components(result, anchored ? verdict : NULL, error) ||
      !findings_report_vertices(result, verdict, run->alpha, "changed", error))
    return FALSE;
  if (verdict->p_value <= run->alpha && by_edges(run))
    report_line(result, "Two individuals, such as two brains, always differ. To ask whether two "
                        "kinds of them do, use compare.");
  report_numbers(result, "null_sample", verdict->null_sample, replicates);
  return report_array(result, "null_sample", PREDSUB_ARRAY_FLOAT64, replicates,
                      g_steal_pointer(&verdict->null_sample), error);
}
