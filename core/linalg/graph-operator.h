/* The adjacency matrix of a graph in memory, as an operator. */
#pragma once

#include "linalg/operator.h"

/* These borrow the graph. NULL without memory. */
PsOperator *ps_graph_operator(const PsGraph *graph);

/* The rectangular matrix that has the first `left` vertices of an undirected graph as its rows, and
 * the others as its columns. Every edge must join the two sides. */
PsOperator *ps_rectangular_operator(const PsGraph *graph, int32_t left);

/* Whichever of those two has this shape. */
static inline PsOperator *ps_shaped_operator(const PsGraph *graph, PsShape shape) {
  return shape.kind == PS_RECTANGULAR ? ps_rectangular_operator(graph, shape.left)
                                      : ps_graph_operator(graph);
}

/* This one takes the graph over, and clears it, even when it fails. */
PsOperator *ps_graph_operator_take(PsGraph *graph, PsShape shape);

/* y += A x, for a graph that is too sparse to be worth more than one plain loop. */
void ps_graph_add_product(const PsContext *context, const PsGraph *graph, PsPanels x, PsPanels y);
