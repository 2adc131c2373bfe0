#include "links/blend-fit.h"

#include "base/tasks.h"

#include <stdlib.h>

/* Folds are repeated until they hide about ENOUGH_HIDDEN edges. */
enum { MOST_FOLDS = 10, ENOUGH_HIDDEN = 1500, LEAST_EXAMPLES = 10 };

/* Each fold has up to this many sources. A quarter of them is kept out of the fit, for the trial
 * that compares the rules (PsLinkTrial). */
enum { MOST_SOURCES = 4000, TRIAL_SHARE = 4 };

/* How a source's non-edges are sampled, in three strata. One in THINNING of its shortlist is taken.
 * NEAR draws come from the other vertices that its walk reached, and FAR draws from all the
 * rest. */
enum { THINNING = 3, NEAR = 12, FAR = 6 };

typedef struct {
  const PsGraph *whole;
  PsGraph rest;
  PsEvidence evidence;
  uint64_t seed;
  int32_t *sources; /* those of the trial first */
  int32_t tried;
  int32_t count;
  int tasks;
  PsExamples *lists; /* one for each task */
} Fold;

static void fold_clear(Fold *fold) {
  ps_evidence_clear(&fold->evidence);
  ps_graph_clear(&fold->rest);
  free(fold->sources);
  for (int k = 0; fold->lists && k < fold->tasks; k++) free(fold->lists[k].items);
  free(fold->lists);
}

/* All folds must get the same `order_seed`. They then keep the same sources for the trial, so no
 * fold trains on a source that another fold tests on. */
static PsStatus fold_init(const PsContext *context, PsShape shape, int dim, uint64_t order_seed,
                          Fold *fold) {
  PS_TRY(ps_graph_sample_edges(fold->whole, 1 - PS_HIDDEN_SHARE, fold->seed, &fold->rest));
  PS_TRY(ps_evidence_init(context, &fold->rest, shape, dim, fold->seed, &fold->evidence));
  if (!(fold->sources = ps_alloc(shape.vertices, sizeof(int32_t)))) return PS_NO_MEMORY;
  for (int32_t v = 0; v < shape.vertices; v++)
    if (ps_graph_degree(fold->whole, v) > 0) fold->sources[fold->count++] = v;
  ps_shuffle(&(PsRandom){order_seed}, fold->sources, fold->count);
  fold->count = (int32_t)ps_min(fold->count, MOST_SOURCES);
  fold->tried = fold->count / TRIAL_SHARE;
  fold->tasks = ps_walk_tasks(fold->count - fold->tried);
  fold->lists = ps_alloc_zero(fold->tasks, sizeof(PsExamples));
  return fold->lists ? PS_OK : PS_NO_MEMORY;
}

static PsStatus add_example(const Fold *fold, const PsWalk *walk, int32_t target, double weight,
                            bool hidden, PsExamples *examples) {
  PsExample example = {.weight = (float)weight, .outcome = hidden};
  ps_evidence_signals(&fold->evidence, walk, target, example.signals);
  return ps_examples_add(examples, example);
}

/* Adds a sampled pair as a negative example that stands for `weight` pairs. It is skipped if it is
 * an edge, whether visible or hidden. */
static PsStatus add_non_edge(const Fold *fold, const PsWalk *walk, int32_t target, double weight,
                             PsExamples *examples) {
  PsTargets targets = ps_targets_of(fold->evidence.shape, walk->source);
  if (target == walk->source || target < targets.first || target >= targets.first + targets.count ||
      ps_graph_find(fold->whole, walk->source, target) >= 0)
    return PS_OK;
  return add_example(fold, walk, target, weight, false, examples);
}

static PsStatus add_source(const Fold *fold, PsWalk *walk, PsLink *list, PsExamples *examples) {
  const PsGraph *whole = fold->whole;
  int32_t source = walk->source;
  PsRandom random = {ps_derive(fold->seed, (uint64_t)source + 1)};
  PsTargets targets = ps_targets_of(fold->evidence.shape, source);
  int count = ps_evidence_shortlist(&fold->evidence, walk, ps_shortlist_length(PS_TRIAL_TOP), list);
  for (int64_t entry = whole->offsets[source]; entry < whole->offsets[source + 1]; entry++) {
    int32_t target = whole->targets[entry] % whole->vertices;
    if (ps_graph_find(&fold->rest, source, target) < 0)
      PS_TRY(add_example(fold, walk, target, 1, true, examples));
  }
  for (int k = 0; k < count; k++)
    if (ps_random_below(&random, THINNING) == 0)
      PS_TRY(add_non_edge(fold, walk, list[k].target, THINNING, examples));
  for (int k = 0; walk->count > 0 && k < NEAR; k++) {
    int32_t target = walk->reached[ps_random_below(&random, walk->count)];
    if (!(walk->reach[target].marks & PS_LISTED))
      PS_TRY(add_non_edge(fold, walk, target, (double)walk->count / NEAR, examples));
  }
  for (int k = 0; k < FAR; k++) {
    int32_t target = targets.first + (int32_t)ps_random_below(&random, targets.count);
    if (!walk->reach[target].marks)
      PS_TRY(add_non_edge(fold, walk, target, (double)targets.count / FAR, examples));
  }
  return PS_OK;
}

static PsStatus gather_some(const PsContext *context, const void *data, int index, double *unused) {
  const Fold *fold = data;
  PsWalk walk;
  PsStatus status = ps_walk_init(&walk, fold->rest.vertices);
  PsLink *list = ps_alloc(ps_shortlist_room(ps_shortlist_length(PS_TRIAL_TOP)), sizeof(PsLink));
  if (!list) status = PS_NO_MEMORY;
  for (int32_t k = fold->tried + index; status == PS_OK && k < fold->count; k += fold->tasks) {
    ps_walk_from(&fold->evidence.paths, fold->sources[k], &walk);
    status = add_source(fold, &walk, list, &fold->lists[index]);
  }
  ps_walk_clear(&walk);
  free(list);
  return status;
}

static PsStatus gather_examples(const PsContext *context, const Fold *fold, PsExamples *examples) {
  PS_TRY(ps_tasks_run(context, "holding out edges", gather_some, fold, fold->tasks, 0, NULL));
  for (const PsExamples *list = fold->lists; list < fold->lists + fold->tasks; list++)
    for (int64_t k = 0; k < list->count; k++) PS_TRY(ps_examples_add(examples, list->items[k]));
  return PS_OK;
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
        ps_walk_mark(&walk, graph->targets[entry], 0)->allocation += share;
    }
    PsBest best = ps_best_begin(links + k * PS_TRIAL_TOP, PS_TRIAL_TOP, 0);
    for (int32_t at = 0; at < walk.count; at++) {
      PsLink link = {walk.reached[at], walk.reach[walk.reached[at]].allocation};
      if (link.score > best.bar && link.target != source &&
          ps_graph_find(&fold->rest, source, link.target) < 0)
        ps_best_offer(&best, link);
    }
    ps_best_finish(&best);
  }
  ps_walk_clear(&walk);
  return status;
}

static PsStatus rank(const PsContext *context, const Fold *fold, const PsLogistic *weights,
                     PsLinkRule rule, PsLink *links) {
  const PsEvidence *evidence = &fold->evidence;
  if (rule == PS_BY_ADAMIC_ADAR) return rank_by_adamic_adar(fold, links);
  if (rule == PS_BY_ESTIMATE)
    return ps_links_top(context, &evidence->estimate, &fold->rest, evidence->shape, fold->sources,
                        fold->tried, PS_TRIAL_TOP, links);
  return ps_blend_top(context, (PsBlend){evidence, weights}, fold->sources, fold->tried,
                      PS_TRIAL_TOP, links);
}

static PsStatus try_rules(const PsContext *context, const Fold *fold, const PsLogistic *weights,
                          PsLinkTrial *trial) {
  int64_t count = (int64_t)fold->tried * PS_TRIAL_TOP;
  PsLink *links = ps_alloc(count, sizeof(PsLink));
  PsStatus status = links ? PS_OK : PS_NO_MEMORY;
  for (PsLinkRule rule = 0; status == PS_OK && rule < PS_LINK_RULES; rule++) {
    status = rank(context, fold, weights, rule, links);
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

PsStatus ps_blend_fit(const PsContext *context, const PsGraph *graph, PsShape shape, int dim,
                      uint64_t seed, PsLogistic *weights, PsLinkTrial *trial) {
  Fold folds[MOST_FOLDS] = {0};
  PsExamples examples = {0};
  double hidden = PS_HIDDEN_SHARE * (double)ps_graph_entries(graph) / 2;
  int count = (int)fmin(MOST_FOLDS, ceil(ENOUGH_HIDDEN / hidden));
  PsStatus status = PS_OK;
  *trial = (PsLinkTrial){0};
  for (int k = 0; status == PS_OK && k < count; k++) {
    folds[k] = (Fold){graph, .seed = ps_derive(ps_derive(seed, PS_STREAM_BLEND), (uint64_t)k)};
    status = fold_init(context, shape, dim, ps_derive(seed, PS_STREAM_BLEND), &folds[k]);
    if (status == PS_OK) status = gather_examples(context, &folds[k], &examples);
  }
  if (status == PS_OK)
    status =
        has_both_outcomes(&examples) ? ps_logistic_fit(context, &examples, weights) : PS_NO_EDGES;
  for (int k = 0; k < count; k++) {
    if (status == PS_OK) status = try_rules(context, &folds[k], weights, trial);
    fold_clear(&folds[k]);
  }
  free(examples.items);
  return status;
}
