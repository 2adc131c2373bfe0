/* Changes to a graph's entries before it is embedded. */
#pragma once

#include "graph/graph.h"

/* The graph with each diagonal entry set to the vertex's strength over n - 1, which estimates the
 * P[i,i] that a graph without loops lacks. A directed graph takes the mean of in and out. */
PsStatus ps_graph_augment(const PsGraph *graph, PsGraph *augmented);

/* Each of the graph's weights as its rank among the nonzero weights of `count` other graphs, over
 * their number + 1. Ties share their mean rank, a weight that the others lack falls between its
 * neighbours, and zeros stay zero. NULL without memory; free the result. */
double *ps_rank_weights(const PsGraph *graph, const PsGraph *among, int count);
