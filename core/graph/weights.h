/* The weights of a graph: their total, and their ranks, which tame a heavy tail. */
#pragma once

#include "graph/graph.h"

/* The sum of the magnitudes of the edges' weights. */
double ps_graph_volume(const PsGraph *graph);

bool ps_graph_has_negative(const PsGraph *graph);

/* Refuses weights that are beyond a limit such as PS_MOST_STRENGTH. */
PsStatus ps_graph_check_scale(const PsGraph *graph, double most);

/* Returns the rank of each of the graph's weights among the N nonzero weights of the `count` graphs
 * in `among`, divided by N + 1. Ties get their mean rank. A weight that is not among the N gets a
 * rank between those of the next lower and higher ones. Zeros stay zero. NULL without memory; free
 * the result. */
double *ps_rank_weights(const PsGraph *graph, const PsGraph *among, int count);
