/* A graph that is being divided, in all the forms that the steps need. */
#pragma once

#include "divide/sums.h"
#include "linalg/operator.h"

typedef struct {
  const PsContext *context;
  const PsGraph *graph;
  PsShape shape;
  PsOperator *a; /* surveyed */
  double unit;   /* the weight that counts as one edge; see ps_block_unit */
  uint64_t seed;
  PsNetwork network;
  PsWork work;
  uint64_t searches; /* made so far, each with a seed of its own */
} PsSubject;

/* Clear the subject, whatever the status. It fails with PS_NO_EDGES if no weight is positive. */
PsStatus ps_subject_init(PsSubject *subject, const PsContext *context, const PsGraph *graph,
                         PsShape shape, uint64_t seed);
void ps_subject_clear(PsSubject *subject);

uint64_t ps_subject_next_seed(PsSubject *subject);

/* A grouping with each vertex alone. Its labels are NULL without memory; free them. */
PsGrouping ps_subject_singles(const PsSubject *subject);

void ps_subject_copy(const PsSubject *subject, PsGrouping *to, PsGrouping from);

/* The number of groups that have a vertex whose mark is not PS_NO_GROUP. */
int32_t ps_subject_count(PsSubject *subject, PsGrouping grouping, const int32_t *marks);

/* ps_leiden with the next seed. */
PsStatus ps_subject_search(PsSubject *subject, double resolution, PsGrouping *grouping,
                           PsSketch *sketch);

/* ps_sums_measure in the subject's unit. */
PsStatus ps_subject_sums(const PsSubject *subject, PsSigns signs, PsGrouping grouping,
                         PsGroupSums *sums);

/* What a planted partition gains over one whose groups are the graph's components, less
 * `label_cost` times the information in the labels; see ps_planted_worth. Negative ties count as a
 * second graph on the same groups. */
PsStatus ps_subject_worth(const PsSubject *subject, PsGrouping grouping, double label_cost,
                          double *worth);
