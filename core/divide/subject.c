#include "divide/subject.h"

#include "analyse/block-fit.h"
#include "base/random.h"
#include "linalg/graph-operator.h"

#include <stdlib.h>

PsStatus ps_subject_init(PsSubject *subject, const PsContext *context, const PsGraph *graph,
                         PsShape shape, uint64_t seed) {
  *subject = (PsSubject){context, graph, shape, ps_shaped_operator(graph, shape), .seed = seed};
  if (!subject->a) return PS_NO_MEMORY;
  if (ps_graph_entries(graph) == 0) return PS_NO_EDGES;
  PS_TRY(ps_operator_survey(context, subject->a));
  if (!isnormal(subject->unit = ps_block_unit(subject->a))) return PS_NUMERIC;
  PS_TRY(ps_network_init(context, graph, shape, subject->unit, &subject->network));
  if (subject->network.aa == 0 && subject->network.ab == 0) return PS_NO_EDGES;
  if (graph->directed) subject->unit *= ps_network_raise_unit(&subject->network);
  return ps_work_init(&subject->work, context, &subject->network);
}

void ps_subject_clear(PsSubject *subject) {
  ps_operator_free(subject->a);
  ps_network_clear(&subject->network);
  ps_work_clear(&subject->work);
}

uint64_t ps_subject_next_seed(PsSubject *subject) {
  return ps_derive(ps_derive(subject->seed, PS_STREAM_DIVISION), subject->searches++);
}

PsGrouping ps_subject_singles(const PsSubject *subject) {
  PsGrouping grouping = {ps_alloc(subject->graph->vertices, sizeof(int32_t))};
  if (grouping.labels) ps_grouping_reset(&grouping, subject->graph->vertices);
  return grouping;
}

void ps_subject_copy(const PsSubject *subject, PsGrouping *to, PsGrouping from) {
  memcpy(to->labels, from.labels, (size_t)subject->graph->vertices * sizeof(int32_t));
  to->groups = from.groups;
}

int32_t ps_subject_count(PsSubject *subject, PsGrouping grouping, const int32_t *marks) {
  bool *seen = memset(subject->work.room, 0, (size_t)grouping.groups * sizeof(bool));
  int32_t count = 0;
  for (int32_t v = 0; v < subject->graph->vertices; v++)
    if (marks[v] != PS_NO_GROUP && !seen[grouping.labels[v]])
      seen[grouping.labels[v]] = true, count++;
  return count;
}

PsStatus ps_subject_search(PsSubject *subject, double resolution, PsGrouping *grouping,
                           PsSketch *sketch) {
  return ps_leiden(&subject->work, &subject->network, resolution, ps_subject_next_seed(subject),
                   grouping, sketch);
}

PsStatus ps_subject_sums(const PsSubject *subject, PsSigns signs, PsGrouping grouping,
                         PsGroupSums *sums) {
  return ps_sums_measure(subject->context, subject->graph, subject->shape, subject->unit, signs,
                         grouping, sums);
}

static PsStatus add_worth(const PsGroupSums *sums, const int32_t *into, int32_t groups,
                          double label_cost, double sign, double *worth) {
  PsPlanted planted;
  PS_TRY(ps_sums_planted(sums, into, groups, &planted));
  *worth += sign * ps_planted_worth(&planted, label_cost);
  free((void *)planted.sizes);
  return PS_OK;
}

PsStatus ps_subject_worth(const PsSubject *subject, PsGrouping grouping, double label_cost,
                          double *worth) {
  bool signs = ps_network_is_signed(&subject->network);
  int32_t *components = ps_alloc(grouping.groups, sizeof(int32_t)), count = 0;
  PsStatus status = components ? PS_OK : PS_NO_MEMORY;
  *worth = 0;
  for (PsSigns layer = PS_POSITIVE; status == PS_OK && layer <= (signs ? PS_NEGATIVE : PS_POSITIVE);
       layer++) {
    PsGroupSums sums;
    double cost = layer == PS_POSITIVE ? label_cost : 0; /* the labels are paid for once */
    status = ps_subject_sums(subject, layer, grouping, &sums);
    if (status == PS_OK && layer == PS_POSITIVE) count = ps_sums_components(&sums, components);
    if (status == PS_OK) status = add_worth(&sums, NULL, 0, cost, 1, worth);
    if (status == PS_OK) status = add_worth(&sums, components, count, cost, -1, worth);
    ps_sums_clear(&sums);
  }
  free(components);
  return status;
}
