#include "links/examples.h"

#include "base/tasks.h"

#include <stdlib.h>

/* A source's non-edges are sampled in three strata. One in THINNING of its shortlist is taken.
 * NEAR draws come from the other vertices that its walk reached, and FAR draws from all the rest.
 */
enum { THINNING = 3, NEAR = 12, FAR = 6 };

typedef struct {
  const PsGraph *whole;
  const PsCandidates *candidates;
  PsLinkQuery query;
  uint64_t seed;
  int tasks;
  PsExamples *lists; /* one for each task */
} Job;

typedef struct {
  const Job *job;
  PsWalk walk;
  PsLink *shortlist;
  PsRandom random;
  PsExamples *examples;
} Sampler;

static PsStatus add_example(Sampler *sampler, int32_t target, double weight, bool hidden) {
  PsExample example = {.weight = (float)weight, .outcome = hidden};
  ps_evidence_signals(sampler->job->candidates->evidence, &sampler->walk, target, example.signals);
  return ps_examples_add(sampler->examples, example);
}

/* Adds a sampled pair that stands for `weight` pairs, unless it is an edge, visible or hidden. */
static PsStatus add_non_edge(Sampler *sampler, int32_t target, double weight) {
  if (ps_graph_find(sampler->job->whole, sampler->walk.source, target) >= 0) return PS_OK;
  return add_example(sampler, target, weight, false);
}

static PsStatus add_hidden(Sampler *sampler) {
  const PsGraph *whole = sampler->job->whole, *rest = &sampler->job->candidates->evidence->graph;
  int32_t source = sampler->walk.source;
  for (int64_t entry = whole->offsets[source]; entry < whole->offsets[source + 1]; entry++) {
    int32_t target = whole->targets[entry] % whole->vertices;
    if (ps_graph_find(rest, source, target) < 0) PS_TRY(add_example(sampler, target, 1, true));
  }
  return PS_OK;
}

static PsStatus add_listed(Sampler *sampler) {
  const Job *job = sampler->job;
  int count = ps_shortlist(job->candidates, &sampler->walk, job->query.top, sampler->shortlist);
  for (int k = 0; k < count; k++)
    if (ps_random_below(&sampler->random, THINNING) == 0)
      PS_TRY(add_non_edge(sampler, sampler->shortlist[k].target, THINNING));
  return PS_OK;
}

static PsStatus add_near(Sampler *sampler) {
  const PsWalk *walk = &sampler->walk;
  for (int k = 0; walk->count > 0 && k < NEAR; k++) {
    int32_t place = 1 + (int32_t)ps_random_below(&sampler->random, walk->count),
            target = walk->reached[place];
    if (!(walk->reach[place].marks & PS_LISTED) &&
        ps_may_link(sampler->job->candidates, walk->source, target))
      PS_TRY(add_non_edge(sampler, target, (double)walk->count / NEAR));
  }
  return PS_OK;
}

static PsStatus add_far(Sampler *sampler) {
  const PsCandidates *candidates = sampler->job->candidates;
  int32_t source = sampler->walk.source;
  PsTargets targets = ps_targets_of(candidates->evidence->shape, candidates->targets, source);
  for (int k = 0; k < FAR; k++) {
    int32_t target = ps_target_at(targets, ps_random_below(&sampler->random, targets.count));
    if (sampler->walk.place_of[target] == 0 && target != source)
      PS_TRY(add_non_edge(sampler, target, (double)targets.count / FAR));
  }
  return PS_OK;
}

static PsStatus add_source(Sampler *sampler, int32_t source) {
  sampler->random = (PsRandom){ps_derive(sampler->job->seed, (uint64_t)source + 1)};
  ps_walk_from(&sampler->job->candidates->evidence->paths, source, &sampler->walk);
  PS_TRY(add_hidden(sampler));
  PS_TRY(add_listed(sampler));
  PS_TRY(add_near(sampler));
  return add_far(sampler);
}

static PsStatus gather_some(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  PsShape shape = job->candidates->evidence->shape;
  Sampler sampler = {
      job, .shortlist = ps_alloc(ps_shortlist_room(shape, job->query.top), sizeof(PsLink)),
      .examples = &job->lists[index]};
  PsStatus status = sampler.shortlist ? ps_walk_init(&sampler.walk, shape.vertices) : PS_NO_MEMORY;
  for (int32_t k = index; status == PS_OK && k < job->query.count; k += job->tasks)
    status = add_source(&sampler, job->query.sources[k]);
  ps_walk_clear(&sampler.walk);
  free(sampler.shortlist);
  return status;
}

PsStatus ps_examples_gather(const PsContext *context, const PsGraph *whole,
                            const PsCandidates *candidates, PsLinkQuery query, uint64_t seed,
                            PsExamples *examples) {
  int tasks = ps_walk_tasks(query.count);
  Job job = {whole, candidates, query, seed, tasks, ps_alloc_zero(tasks, sizeof(PsExamples))};
  if (!job.lists) return PS_NO_MEMORY;
  PsStatus status = ps_tasks_run(context, "holding out edges", gather_some, &job, tasks, 0, NULL);
  for (const PsExamples *list = job.lists; list < job.lists + tasks; list++) {
    for (int64_t k = 0; status == PS_OK && k < list->count; k++)
      status = ps_examples_add(examples, list->items[k]);
    free(list->items);
  }
  free(job.lists);
  return status;
}
