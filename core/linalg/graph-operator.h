/* The adjacency matrix of a graph in memory, as an operator. */
#pragma once

#include "linalg/operator.h"

/* These borrow the graph. NULL without memory. */
PsOperator *ps_graph_operator(const PsGraph *graph);

/* The rectangular matrix that has the first `left` vertices of an undirected graph as its rows, and
 * the others as its columns. Every edge must join the two sides. */
PsOperator *ps_rectangular_operator(const PsGraph *graph, int32_t left);

/* The graph operator or the rectangular operator, whichever `shape` calls for. */
static inline PsOperator *ps_shaped_operator(const PsGraph *graph, PsShape shape) {
  return shape.kind == PS_RECTANGULAR ? ps_rectangular_operator(graph, shape.left)
                                      : ps_graph_operator(graph);
}

/* Like ps_shaped_operator, but it takes ownership of the graph's arrays and zeroes `graph`, even on
 * failure. */
PsOperator *ps_graph_operator_take(PsGraph *graph, PsShape shape);

/* y += A x, straight from the adjacency lists. It is for graphs too sparse to repay a copy in
 * slices. */
void ps_graph_add_product(const PsContext *context, const PsGraph *graph, PsPanels x, PsPanels y);
