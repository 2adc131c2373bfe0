/* An operator plus a sparse matrix that is held in memory. The operator itself is not copied, so it
 * may be streamed. */
#pragma once

#include "linalg/operator.h"

/* A + B, for a weighted graph B of the same shape. It borrows `a`. It takes `b` over, and clears
 * it, even when it fails. NULL without memory.
 *
 * The row sums treat the entries of A and B as separate edges, so where both have one they
 * overstate the noise. */
PsOperator *ps_sum_operator(PsOperator *a, PsGraph *b);

/* A with each diagonal entry set to the vertex's strength over n - 1. That estimates the P[i,i]
 * which a graph without loops lacks. A directed graph takes the mean of in and out. A rectangular
 * matrix has no diagonal, and is left as it is. It borrows `a`. */
PsStatus ps_operator_augment(const PsContext *context, PsOperator *a, PsOperator **augmented);
