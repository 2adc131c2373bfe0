#include "divide/sums.h"

#include "analyse/k-means.h"
#include "graph/components.h"

#include <stdlib.h>
#include <string.h>

void ps_sums_clear(PsGroupSums *sums) {
  free(sums->sizes);
  free(sums->starts);
  free(sums->targets);
  free(sums->weights);
  *sums = (PsGroupSums){0};
}

static PsStatus sums_init(PsGroupSums *sums, int64_t groups, bool both_ways) {
  *sums = (PsGroupSums){(int32_t)groups, ps_alloc_zero(4 * groups, sizeof(double)),
                        .starts = ps_alloc_zero(2 * groups + 1, sizeof(int64_t)),
                        .both_ways = both_ways};
  if (!sums->sizes || !sums->starts) return PS_NO_MEMORY;
  sums->within = sums->sizes + groups;
  sums->volumes[0] = sums->within + groups;
  sums->volumes[1] = sums->volumes[0] + groups;
  sums->ends = sums->starts + groups + 1;
  return PS_OK;
}

/* starts[g + 1] must hold the room that group g needs. */
static PsStatus make_lists(PsGroupSums *sums) {
  for (int32_t group = 0; group < sums->groups; group++)
    sums->starts[group + 1] += sums->starts[group];
  sums->targets = ps_alloc(sums->starts[sums->groups], sizeof(int32_t));
  sums->weights = ps_alloc(sums->starts[sums->groups], sizeof(double));
  return sums->targets && sums->weights ? PS_OK : PS_NO_MEMORY;
}

static void sum_volumes(PsGroupSums *sums) {
  for (int32_t group = 0; group < sums->groups; group++)
    for (int64_t at = sums->starts[group]; at < sums->ends[group]; at++) {
      sums->volumes[0][group] += sums->weights[at];
      sums->volumes[1][sums->targets[at]] += sums->weights[at];
      if (sums->targets[at] == group) sums->within[group] = sums->weights[at];
    }
}

typedef struct {
  const PsGraph *graph;
  double unit;
  PsSigns signs;
  const int32_t *labels;
  int32_t *firsts, *members; /* the vertices of each group that send edges */
  PsGroupSums *sums;
} Job;

static double counted(const Job *job, int64_t entry) {
  double weight = ps_graph_weight(job->graph, entry);
  return job->signs == PS_ALL_SIGNS ? weight
                                    : fmax(0, job->signs == PS_POSITIVE ? weight : -weight);
}

/* `places` is 0 for every group, before and after. Meanwhile it has 1 + the place in the list. */
static void sum_group(const Job *job, int32_t group, int32_t *places) {
  const PsGraph *graph = job->graph;
  const int32_t *labels = job->labels - (graph->directed ? graph->vertices : 0);
  PsGroupSums *sums = job->sums;
  int32_t *targets = sums->targets + sums->starts[group], count = 0;
  double *weights = sums->weights + sums->starts[group], within = 0;
  bool plain = !graph->weights && job->signs != PS_NEGATIVE;
  for (int32_t k = job->firsts[group]; k < job->firsts[group + 1]; k++)
    for (int64_t entry = graph->offsets[job->members[k]], end = graph->offsets[job->members[k] + 1];
         entry < end; entry++) {
      int32_t other = labels[graph->targets[entry]];
      double weight = plain ? 1 : counted(job, entry);
      if (other == group) {
        within += weight;
        continue;
      }
      if (weight == 0) continue;
      if (places[other] == 0) targets[count] = other, weights[count] = 0, places[other] = ++count;
      weights[places[other] - 1] += weight;
    }
  for (int32_t k = 0; k < count; k++) places[targets[k]] = 0;
  if (within != 0) targets[count] = group, weights[count++] = within;
  for (int32_t k = 0; k < count; k++) weights[k] /= job->unit;
  sums->ends[group] = sums->starts[group] + count;
}

static void list_senders(Job *job, int32_t senders) {
  PsGroupSums *sums = job->sums;
  for (int32_t v = 0; v < job->graph->vertices; v++) {
    if (job->labels[v] == PS_NO_GROUP) continue;
    sums->sizes[job->labels[v]]++;
    job->firsts[job->labels[v] + 2] += v < senders;
    sums->starts[job->labels[v] + 1] += v < senders ? ps_graph_length(job->graph, v) : 0;
  }
  for (int32_t group = 0; group < sums->groups; group++) {
    job->firsts[group + 2] += job->firsts[group + 1];
    sums->starts[group + 1] = ps_min(sums->starts[group + 1], sums->groups);
  }
  for (int32_t v = 0; v < senders; v++)
    if (job->labels[v] != PS_NO_GROUP) job->members[job->firsts[job->labels[v] + 1]++] = v;
}

static PsStatus sum_groups(const PsContext *context, const Job *job) {
  int32_t groups = job->sums->groups, step = 1 + groups / 1024;
  bool failed = false;
#pragma omp parallel num_threads(                                                                  \
    ps_team(context, ps_threads_for(context, ps_graph_entries(job->graph)))) reduction(|           \
                                                                                       : failed)
  {
    int32_t *places = ps_alloc_zero(groups, sizeof(int32_t));
    failed = !places;
#pragma omp for schedule(dynamic, step)
    for (int32_t group = 0; group < groups; group++)
      if (places) sum_group(job, group, places);
    free(places);
  }
  return failed ? PS_NO_MEMORY : PS_OK;
}

PsStatus ps_sums_measure(const PsContext *context, const PsGraph *graph, PsShape shape, double unit,
                         PsSigns signs, PsGrouping grouping, PsGroupSums *sums) {
  PS_TRY(sums_init(sums, grouping.groups, shape.kind == PS_SYMMETRIC));
  Job job = {graph,
             unit,
             signs,
             grouping.labels,
             ps_alloc_zero(grouping.groups + 2L, sizeof(int32_t)),
             ps_alloc(graph->vertices, sizeof(int32_t)),
             sums};
  PsStatus status = job.firsts && job.members ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK)
    list_senders(&job, shape.kind == PS_RECTANGULAR ? shape.left : graph->vertices);
  if (status == PS_OK) status = make_lists(sums);
  if (status == PS_OK) status = sum_groups(context, &job);
  if (status == PS_OK) sum_volumes(sums);
  free(job.firsts);
  free(job.members);
  return status;
}

PsStatus ps_sums_of_blocks(const PsBlocks *blocks, bool both_ways, PsGroupSums *sums) {
  int64_t groups = blocks->groups;
  PS_TRY(sums_init(sums, groups, both_ways));
  for (int32_t group = 0; group < groups; group++) sums->starts[group + 1] = groups;
  PS_TRY(make_lists(sums));
  memcpy(sums->sizes, blocks->sizes, (size_t)groups * sizeof(double));
  memcpy(sums->weights, blocks->ties, (size_t)(groups * groups) * sizeof(double));
  for (int64_t at = 0; at < groups * groups; at++) sums->targets[at] = (int32_t)(at % groups);
  for (int32_t group = 0; group < groups; group++) sums->ends[group] = sums->starts[group + 1];
  sum_volumes(sums);
  return PS_OK;
}

PsStatus ps_sums_planted(const PsGroupSums *sums, const int32_t *into, int32_t groups,
                         PsPlanted *planted) {
  int64_t count = into ? groups : sums->groups;
  double *all = ps_alloc_zero(4 * count, sizeof(double)), *within = all + count;
  if (!all) return PS_NO_MEMORY;
  *planted = (PsPlanted){(int32_t)count, all, within, 1, {all + 2 * count, all + 3 * count},
                         sums->both_ways};
  for (int32_t group = 0; group < sums->groups; group++) {
    int32_t larger = into ? into[group] : group;
    all[larger] += sums->sizes[group];
    for (int side = 0; side < 2; side++)
      all[(2 + side) * count + larger] += sums->volumes[side][group];
    if (!into) within[group] = sums->within[group];
    for (int64_t at = sums->starts[group]; into && at < sums->ends[group]; at++)
      if (into[sums->targets[at]] == larger) within[larger] += sums->weights[at];
  }
  return PS_OK;
}

PsStatus ps_sums_to_blocks(const PsGroupSums *sums, const int32_t *places, int count,
                           PsBlocks *blocks) {
  PS_TRY(ps_blocks_init(blocks, count));
  for (int32_t group = 0; group < sums->groups; group++) {
    if (places[group] < 0) continue;
    blocks->sizes[places[group]] = sums->sizes[group];
    for (int64_t at = sums->starts[group]; at < sums->ends[group]; at++)
      if (places[sums->targets[at]] >= 0)
        blocks->ties[(int64_t)places[group] * count + places[sums->targets[at]]] =
            sums->weights[at];
  }
  ps_blocks_sum_volumes(blocks);
  return PS_OK;
}

int32_t ps_sums_components(const PsGroupSums *sums, int32_t *components) {
  int32_t count = 0;
  for (int32_t group = 0; group < sums->groups; group++) components[group] = group;
  for (int32_t group = 0; group < sums->groups; group++)
    for (int64_t at = sums->starts[group]; at < sums->ends[group]; at++)
      ps_components_join(components, group, sums->targets[at]);
  /* A parent comes before its children, so it has its number by then. */
  for (int32_t group = 0; group < sums->groups; group++)
    components[group] = components[group] == group ? count++ : components[components[group]];
  return count;
}

double ps_sums_general_worth(const PsGroupSums *sums) {
  double total = 0, vertices = 0, worth = 0, share = sums->both_ways ? 0.5 : 1;
  for (int32_t group = 0; group < sums->groups; group++)
    total += sums->volumes[0][group], vertices += sums->sizes[group];
  double rate_cost = log(1 + share * total) / 2;
  for (int32_t group = 0; group < sums->groups; group++) {
    worth += sums->sizes[group] * log(sums->sizes[group] / vertices);
    for (int64_t at = sums->starts[group]; at < sums->ends[group]; at++) {
      int32_t other = sums->targets[at];
      double seen = sums->weights[at],
             expected = sums->volumes[0][group] / total * sums->volumes[1][other];
      worth += share * seen * log(seen / expected) - (other == group ? 1 : share) * rate_cost;
    }
  }
  return worth + rate_cost;
}
