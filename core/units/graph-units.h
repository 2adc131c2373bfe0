/* Whole graphs as a collection of units. The graphs are used where they lie, each with its own
 * vertices, and their sum is never formed. */
#pragma once

#include "graph/graph.h"
#include "units/units.h"

enum { PS_MOST_GRAPHS = 4000 }; /* the distances among them take the square of this */

/* A graph among others. */
typedef struct {
  PsGraph graph;
  const int32_t *place; /* the shared row of each of its rows; NULL if they are the same */
  double gain;          /* that its weights are multiplied by */
} PsPlacedGraph;

/* Borrows the graphs. NULL without memory. */
PsUnits *ps_graph_units(PsShape shape, const PsPlacedGraph *graphs, int count);
