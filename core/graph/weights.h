/* The weights of a graph: their total, and their ranks, which tame a heavy tail. */
#pragma once

#include "graph/graph.h"

/* The sum of the magnitudes of the edges' weights. */
double ps_graph_volume(const PsGraph *graph);

bool ps_graph_has_negative(const PsGraph *graph);

/* Each of the graph's weights as its rank among the nonzero weights of `count` other graphs, over
 * their number + 1. Ties share their mean rank, a weight that the others lack falls between its
 * neighbours, and zeros stay zero. NULL without memory; free the result. */
double *ps_rank_weights(const PsGraph *graph, const PsGraph *among, int count);
