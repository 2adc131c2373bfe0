/* Whole graphs as a collection of units. The graphs are not copied, and each keeps its own
 * numbering of the vertices. Products do not form their sum; only `list_edges` lists it. */
#pragma once

#include "graph/graph.h"
#include "units/units.h"

/* The matrix of the graphs' distances has the square of this many entries. */
enum { PS_MOST_GRAPHS = 4000 };

/* One graph of the collection. `place` maps its rows to the rows that all graphs share. */
typedef struct {
  PsGraph graph;
  const int32_t *place; /* the shared row of each of its rows; NULL if they are the same */
  double gain;          /* that its weights are multiplied by */
} PsPlacedGraph;

/* Borrows the graphs. NULL without memory. */
PsUnits *ps_graph_units(PsShape shape, const PsPlacedGraph *graphs, int count);
