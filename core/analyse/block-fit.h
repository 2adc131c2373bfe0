/* Fits the degree-corrected block model by mean-field EM, from a first guess at each vertex's
 * group.
 *
 * Each vertex has a probability for each group. A step multiplies these probabilities by the
 * operator, which gives each vertex's total weight to each group. It then moves the probabilities
 * half way to the model's posterior. All vertices are updated at once, so only products are
 * needed. */
#pragma once

#include "analyse/blocks.h"
#include "analyse/k-means.h"
#include "linalg/operator.h"

typedef struct {
  PsOperator *a; /* surveyed, with no negative entry */
  double unit;   /* the weight that counts as one edge */
  bool general;  /* fit the general model, and not a planted partition (see blocks.h) */
  int groups;
  int32_t *labels; /* of each vertex, from 0, or PS_NO_GROUP */
  bool unweighted; /* whether the graph behind the operator is */
} PsBlockFit;

/* The mean of the absolute weights. */
double ps_mean_weight(const PsOperator *a);

/* The weight that carries as much evidence as one edge. It is 1 without weights, and more than the
 * mean weight where they vary. */
double ps_block_unit(const PsOperator *a);

/* Improves the labels. Groups may end up empty. */
PsStatus ps_block_improve(const PsContext *context, const PsBlockFit *fit);

/* Computes the block sums for the labels, with weights divided by the fit's `unit`. Unless
 * `confidence` is NULL, it gets the probability of each vertex's label, given its neighbours'
 * labels. Clear the blocks, whatever the status. */
PsStatus ps_block_measure(const PsContext *context, const PsBlockFit *fit, PsBlocks *blocks,
                          double *confidence);
