/* The product of some columns of an adjacency matrix with a dense matrix: the predictive step. */
#pragma once

#include "graph/subsample.h"

/* y = A[.,S] x, as `multiply_columns` in operator.h defines it. As A is symmetric, only the
 * adjacency lists of S are read: each member adds its row of x to its neighbours' rows of y. */
PsStatus ps_graph_multiply_columns(const PsContext *context, const PsGraph *graph,
                                   const PsSubsample *s, const double *x, int columns, double *y);
