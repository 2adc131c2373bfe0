#include "links/blend-fit.h"

#include "graph/weights.h"
#include "links/blend-top.h"
#include "links/examples.h"

#include <stdlib.h>

/* Folds are repeated until they hide about ENOUGH_HIDDEN edges. */
enum { MOST_FOLDS = 10, ENOUGH_HIDDEN = 1500, LEAST_EXAMPLES = 10 };

/* Each fold has up to this many sources. A quarter of them is kept out of the fit, for the trial
 * that compares the rules (PsLinkTrial). */
enum { MOST_SOURCES = 4000, TRIAL_SHARE = 4 };

typedef struct {
  const PsGraph *whole;
  PsGraph rest;
  PsEvidence evidence;
  uint64_t seed;
  int32_t *sources; /* those of the trial first */
  int32_t tried;
  int32_t count;
} Fold;

static void fold_clear(Fold *fold) {
  ps_evidence_clear(&fold->evidence);
  ps_graph_clear(&fold->rest);
  free(fold->sources);
}

/* All folds must get the same `order_seed`. They then keep the same sources for the trial, so no
 * fold trains on a source that another fold tests on. */
static PsStatus fold_init(const PsContext *context, PsEvidencePlan plan, uint64_t order_seed,
                          Fold *fold) {
  PsShape shape = plan.shape;
  PS_TRY(ps_graph_sample_edges(fold->whole, 1 - PS_HIDDEN_SHARE, fold->seed, &fold->rest));
  PS_TRY(ps_evidence_init(context, &fold->rest, plan, fold->seed, &fold->evidence));
  if (!(fold->sources = ps_alloc(shape.vertices, sizeof(int32_t)))) return PS_NO_MEMORY;
  for (int32_t v = 0; v < shape.vertices; v++)
    if (ps_graph_degree(fold->whole, v) > 0 && !ps_is_right(shape, v))
      fold->sources[fold->count++] = v;
  ps_shuffle(&(PsRandom){order_seed}, fold->sources, fold->count);
  fold->count = (int32_t)ps_min(fold->count, MOST_SOURCES);
  fold->tried = fold->count / TRIAL_SHARE;
  return PS_OK;
}

static PsStatus gather_examples(const PsContext *context, const Fold *fold, PsExamples *examples) {
  PsLinkQuery query = {fold->sources + fold->tried, fold->count - fold->tried,
                       ps_all_targets(fold->evidence.shape), PS_TRIAL_TOP};
  PsCandidates candidates;
  PsStatus status = ps_candidates_init(&fold->evidence, query.targets, &candidates);
  if (status == PS_OK)
    status = ps_examples_gather(context, fold->whole, &candidates, query, fold->seed, examples);
  ps_candidates_clear(&candidates);
  return status;
}

/* The best links by the sum of 1 / ln(degree) over common neighbours (Adamic and Adar 2003). Unlike
 * the blend's walks, it follows every path. */
static PsStatus rank_by_adamic_adar(const Fold *fold, PsLink *links) {
  const PsGraph *graph = &fold->evidence.undirected;
  PsWalk walk;
  PsStatus status = ps_walk_init(&walk, graph->vertices);
  for (int64_t k = 0; status == PS_OK && k < fold->tried; k++) {
    int32_t source = fold->sources[k];
    ps_walk_restart(&walk, source);
    for (int64_t first = graph->offsets[source]; first < graph->offsets[source + 1]; first++) {
      int32_t middle = graph->targets[first];
      float share = 1 / logf((float)ps_max(2, ps_graph_length(graph, middle)));
      for (int64_t entry = graph->offsets[middle]; entry < graph->offsets[middle + 1]; entry++)
        ps_walk_visit(&walk, graph->targets[entry])->allocation += share;
    }
    PsBest best = ps_best_begin(links + k * PS_TRIAL_TOP, PS_TRIAL_TOP, 0);
    for (int32_t at = 1; at <= walk.count; at++) {
      PsLink link = {walk.reached[at], walk.reach[at].allocation};
      if (link.score > best.bar && link.target != source &&
          ps_graph_find(&fold->rest, source, link.target) < 0)
        ps_best_offer(&best, link);
    }
    ps_best_finish(&best);
  }
  ps_walk_clear(&walk);
  return status;
}

static PsStatus rank(const PsContext *context, const Fold *fold, const PsLogistic *regression,
                     PsLinkRule rule, PsLink *links) {
  const PsEvidence *evidence = &fold->evidence;
  if (rule == PS_BY_ADAMIC_ADAR) return rank_by_adamic_adar(fold, links);
  PsLinkQuery query = {fold->sources, fold->tried, ps_all_targets(evidence->shape), PS_TRIAL_TOP};
  if (rule == PS_BY_ESTIMATE)
    return ps_links_top(context, &evidence->estimate, &fold->rest, evidence->shape, query, links);
  return ps_blend_top(context, (PsBlend){evidence, regression}, query, links);
}

static PsStatus try_rules(const PsContext *context, const Fold *fold, const PsLogistic *regression,
                          PsLinkTrial *trial) {
  int64_t count = (int64_t)fold->tried * PS_TRIAL_TOP;
  PsLink *links = ps_alloc(count, sizeof(PsLink));
  PsStatus status = links ? PS_OK : PS_NO_MEMORY;
  for (PsLinkRule rule = 0; status == PS_OK && rule < PS_LINK_RULES; rule++) {
    status = rank(context, fold, regression, rule, links);
    for (int64_t k = 0; status == PS_OK && k < count; k++)
      trial->found[rule] +=
          links[k].target >= 0 &&
          ps_graph_find(fold->whole, fold->sources[k / PS_TRIAL_TOP], links[k].target) >= 0;
  }
  trial->sources = fold->tried;
  trial->rounds++;
  for (int32_t k = 0; k < fold->tried; k++)
    trial->hidden += ps_graph_length(fold->whole, fold->sources[k]) -
                     ps_graph_length(&fold->rest, fold->sources[k]);
  free(links);
  return status;
}

static bool has_both_outcomes(const PsExamples *examples) {
  int64_t hidden = 0;
  for (int64_t k = 0; k < examples->count; k++) hidden += examples->items[k].outcome;
  return ps_min(hidden, examples->count - hidden) >= LEAST_EXAMPLES;
}

/* Adds a group of signals, if they pay for their terms. So weights that are noise seldom count,
 * and a graph with few edges or a plain structure is not overfitted. */
static PsStatus try_signals(const PsContext *context, const PsExamples *examples, int first,
                            int end, PsLogistic *regression) {
  const double gain_a_term = 1.5; /* in log-likelihood; noise gives 0.5 to 1 */
  PsLogistic wider = *regression;
  PS_TRY(ps_logistic_extend(context, examples, first, end, &wider));
  int terms = ps_logistic_terms(&wider) - ps_logistic_terms(regression);
  if (terms > 0 && regression->loss - wider.loss > gain_a_term * terms) *regression = wider;
  return PS_OK;
}

static PsStatus regress(const PsContext *context, const PsExamples *examples, bool weighted,
                        PsLogistic *regression) {
  if (!has_both_outcomes(examples)) return PS_NO_EDGES;
  PS_TRY(ps_logistic_extend(context, examples, 0, PS_FINE_SIGNALS, regression));
  PS_TRY(try_signals(context, examples, PS_FINE_SIGNALS, PS_WEIGHT_SIGNALS, regression));
  return weighted ? try_signals(context, examples, PS_WEIGHT_SIGNALS, PS_SIGNALS, regression)
                  : PS_OK;
}

static PsStatus fit_on_folds(const PsContext *context, PsEvidencePlan plan, uint64_t seed,
                             PsFittedBlend *fitted) {
  const PsGraph *graph = &fitted->graph;
  Fold folds[MOST_FOLDS] = {0};
  PsExamples examples = {0};
  double hidden = PS_HIDDEN_SHARE * (double)ps_graph_entries(graph) / 2;
  int count = (int)fmin(MOST_FOLDS, ceil(ENOUGH_HIDDEN / hidden));
  PsStatus status = PS_OK;
  for (int k = 0; status == PS_OK && k < count; k++) {
    folds[k] = (Fold){graph, .seed = ps_derive(ps_derive(seed, PS_STREAM_BLEND), (uint64_t)k)};
    status = fold_init(context, plan, ps_derive(seed, PS_STREAM_BLEND), &folds[k]);
    if (status == PS_OK) status = gather_examples(context, &folds[k], &examples);
  }
  if (status == PS_OK) status = regress(context, &examples, graph->weights, &fitted->regression);
  for (int k = 0; k < count; k++) {
    if (status == PS_OK)
      status = try_rules(context, &folds[k], &fitted->regression, &fitted->trial);
    fold_clear(&folds[k]);
  }
  free(examples.items);
  return status;
}

/* Replaces borrowed weights with ones that depend only on their order. The greatest is about
 * exp(spread) times the least. */
static PsStatus tame_weights(PsGraph *graph) {
  const double spread = 3;
  if (!graph->weights) return PS_OK;
  if (!(graph->weights = ps_rank_weights(graph, graph, 1))) return PS_NO_MEMORY;
  for (int64_t entry = 0; entry < ps_graph_entries(graph); entry++)
    graph->weights[entry] = exp(spread * (graph->weights[entry] - 0.5));
  return PS_OK;
}

PsStatus ps_blend_fit(const PsContext *context, const PsGraph *graph, PsShape shape, int dim,
                      uint64_t seed, PsFittedBlend *fitted) {
  PsEvidencePlan plan = ps_evidence_plan(graph, shape, dim);
  *fitted = (PsFittedBlend){*graph};
  PS_TRY(tame_weights(&fitted->graph));
  PS_TRY(fit_on_folds(context, plan, seed, fitted));
  if (!ps_logistic_uses(&fitted->regression, PS_FINE_SIGNALS, PS_WEIGHT_SIGNALS))
    plan.projection_dim = 0;
  if (!ps_logistic_uses(&fitted->regression, PS_WEIGHT_SIGNALS, PS_SIGNALS)) {
    free(fitted->graph.weights);
    fitted->graph.weights = NULL;
  }
  PS_TRY(ps_evidence_init(context, &fitted->graph, plan, seed, &fitted->evidence));
  /* The regression was fitted with some edges hidden, so the signals are scaled to that density. */
  fitted->evidence.thinning = (float)(1 - PS_HIDDEN_SHARE);
  return PS_OK;
}

void ps_fitted_blend_clear(PsFittedBlend *fitted) {
  ps_evidence_clear(&fitted->evidence);
  free(fitted->graph.weights);
  *fitted = (PsFittedBlend){0};
}
