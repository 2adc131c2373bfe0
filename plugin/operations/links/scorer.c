#include "scorer.h"

#include "estimator.h"
#include "fitted.h"
#include "graph/weights.h"
#include "links/closure.h"
#include "report.h"

void scorer_clear(Scorer *scorer) {
  ps_embedding_clear(&scorer->estimate);
  ps_fitted_blend_clear(&scorer->blend);
  g_clear_object(&scorer->graph);
  g_clear_object(&scorer->model);
}

gboolean scorer_knows_edges(const Scorer *scorer) {
  return !scorer->model || !fitted_has(scorer->model, "streamed");
}

static gboolean check_model(const Scorer *scorer, GError **error) {
  gboolean streamed = !scorer_knows_edges(scorer);
  if (streamed && scorer->method == BY_BLEND)
    return fail(error, PREDSUB_ERROR_USAGE,
                "the blend needs the edges, which a model from --stream does not keep; give the "
                "graph instead");
  if (scorer->method == BY_MODEL && fitted_kind(scorer->model) == KIND_FEATURES)
    return fail(error, PREDSUB_ERROR_USAGE,
                "features estimate no probabilities; %sfit the model with another --kind",
                streamed ? "" : "give --method blend, or ");
  return TRUE;
}

gboolean scorer_read(Scorer *scorer, PredsubOperation *operation, GError **error) {
  *scorer = (Scorer){operation};
  g_object_get(operation, "model", &scorer->model, "graph", &scorer->graph, "method",
               &scorer->method, NULL);
  if (!scorer->model) {
    if (!predsub_operation_is_given(operation, "method")) scorer->method = BY_BLEND;
    return check_has_edges(scorer->graph, error);
  }
  if (!predsub_model_find_array(scorer->model, "x"))
    return fail(error, PREDSUB_ERROR_USAGE, "the model is empty");
  scorer->graph = g_object_ref(predsub_model_get_graph(scorer->model));
  return check_model(scorer, error);
}

/* The model's estimate, or the one that embed gives by default. */
static gboolean fit_estimate(Scorer *scorer, GError **error) {
  PsContext context = context_of(scorer->operation);
  if (scorer->model) return fitted_estimate(&context, scorer->model, &scorer->estimate, error);
  PsGraph graph = adjacency_of(scorer->graph);
  PsEmbedOptions options = ps_default_embed_options(seed_of(scorer->operation));
  options.most_dim = DEFAULT_MAX_DIM;
  options.accuracy = estimator_default_accuracy(scorer->graph);
  return check_status(
      ps_links_estimate(&context, &graph, shape_of(scorer->graph), &options, &scorer->estimate),
      error);
}

gboolean scorer_fit(Scorer *scorer, PredsubResult *result, GError **error) {
  if (scorer->method == BY_MODEL) return fit_estimate(scorer, error);
  PsContext context = context_of(scorer->operation);
  PsGraph graph = adjacency_of(scorer->graph);
  PsShape shape = shape_of(scorer->graph);
  int dim = !scorer->model || fitted_kind(scorer->model) != KIND_ADJACENCY
                ? PS_AUTO_DIM
                : MIN(ps_shape_rank(shape),
                      predsub_array_get_columns(predsub_model_find_array(scorer->model, "x")));
  PsStatus status =
      ps_blend_fit(&context, &graph, shape, dim, seed_of(scorer->operation), &scorer->blend);
  if (status != PS_NO_EDGES) return check_status(status, error);
  const char *why = "the graph has too few edges, or too few missing ones, to fit a blend on";
  if (predsub_operation_is_given(scorer->operation, "method"))
    return fail(error, PREDSUB_ERROR_DATA, "%s; use --method model", why);
  report_warning(result, "%s, so the scores are those of --method model", why);
  scorer->method = BY_MODEL;
  return fit_estimate(scorer, error);
}

/* Reports the precision of the blend and of the simpler rules on edges that were held out. */
static void report_trial(PredsubResult *result, const Scorer *scorer) {
  static const char *const keys[PS_LINK_RULES] = {
      [PS_BY_BLEND] = "blend", [PS_BY_ESTIMATE] = "model", [PS_BY_ADAMIC_ADAR] = "adamic_adar"};
  const PsLinkTrial *trial = &scorer->blend.trial;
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

static void report_weights(PredsubResult *result, const Scorer *scorer) {
  if (!predsub_graph_is_weighted(scorer->graph)) return;
  gboolean used = scorer->blend.graph.weights != NULL;
  report_flag(result, "weights_used", used);
  report_line(result,
              used
                  ? "The weights helped to find hidden edges, so the blend uses them."
                  : "The weights did not help to find hidden edges, so the blend leaves them out.");
}

static void warn_of_cycles(PredsubResult *result, const Scorer *scorer) {
  PsGraph graph = adjacency_of(scorer->graph);
  auto_free double *ranks = NULL;
  if (scorer->model && fitted_has(scorer->model, "ranked") &&
      !(graph.weights = ranks = ps_rank_weights(&graph, &graph, 1)))
    return; /* the note is not worth failing for */
  PsClosure closure = ps_closure_check(&graph, shape_of(scorer->graph), &scorer->estimate,
                                       seed_of(scorer->operation));
  if (closure.excessive)
    report_warning(
        result,
        "the model is likely to miss many links: of the pairs %s steps apart that it finds "
        "unlikely, %s%% are edges, where it expects %s%%; --method blend finds such links",
        closure.steps == 2 ? "two" : "three", rounded(100 * closure.observed, 2).text,
        rounded(100 * closure.expected, 2).text);
}

void scorer_report(const Scorer *scorer, PredsubResult *result) {
  gboolean blend = scorer->method == BY_BLEND;
  report_word(result, "method", choice_word(scorer->operation, "method", scorer->method));
  report_signature(result, blend ? &scorer->blend.evidence.estimate : &scorer->estimate);
  if (blend) {
    report_trial(result, scorer);
    report_weights(result, scorer);
  } else if (scorer_knows_edges(scorer)) {
    warn_of_cycles(result, scorer);
  }
}
