/* How sure one can be of each vertex's group. */
#pragma once

#include "divide/subject.h"

/* Other divisions at about the same scale, from other seeds. */
typedef struct {
  float *steadiness; /* for each vertex, how well its group lasted in them, from 0 to 1 */
  double agreement;  /* their mean adjusted Rand index with the division */
  PsGrouping same;   /* the one at the very resolution */
} PsRivals;

/* Searches the sketch anew at the resolution, and at one a little above and below. If the grouping
 * is `modelled`, the model may merge a rival's groups as it did the grouping's. Clear the rivals,
 * whatever the status. */
PsStatus ps_rivals_find(PsSubject *subject, const PsSketch *sketch, PsGrouping grouping,
                        double resolution, bool modelled, PsRivals *rivals);
void ps_rivals_clear(PsRivals *rivals);

/* The probability of each vertex's group in the planted partition, given its neighbours' groups.
 * `sums` are those of the positive weights, in the subject's unit. It is 0 for a vertex that has no
 * group. */
PsStatus ps_planted_confidence(PsSubject *subject, PsGrouping grouping, const PsGroupSums *sums,
                               double *confidence);
