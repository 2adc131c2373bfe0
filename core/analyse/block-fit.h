/* Fitting the degree-corrected block model, from a first guess at each vertex's group.
 *
 * Each vertex holds a probability for each group. A step multiplies those by the operator, which
 * gives each vertex its weight to each group, and moves the probabilities half way to what the
 * model then says (mean-field EM). All vertices move at once, so only products are needed. */
#pragma once

#include "analyse/blocks.h"
#include "analyse/k-means.h"
#include "linalg/operator.h"

typedef struct {
  PsOperator *a; /* surveyed, with no negative entry */
  double unit;   /* the weight that counts as one edge */
  bool general;  /* or else a planted partition */
  int groups;
  int32_t *labels; /* of each vertex, from 0, or PS_NO_GROUP */
  bool unweighted; /* whether the graph behind the operator is */
} PsBlockFit;

/* The weight that carries as much evidence as one edge. It is 1 without weights, and more than the
 * mean weight where they vary. */
double ps_block_unit(const PsOperator *a);

/* Improves the labels. Groups may end up empty. */
PsStatus ps_block_improve(const PsContext *context, const PsBlockFit *fit);

/* Sums the blocks of the labels, in units. Unless `confidence` is NULL, it gets the probability of
 * each vertex's label, given those of its neighbours. Clear the blocks, whatever the status. */
PsStatus ps_block_measure(const PsContext *context, const PsBlockFit *fit, PsBlocks *blocks,
                          double *confidence);
