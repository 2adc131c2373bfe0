/* Candidates from the graph: the vertices within two edges of a source, whatever their directions.
 *
 * Features are sums over neighbours. So where they form no clusters, as in a random graph, a
 * vertex's nearest are nearly all among these. */
#pragma once

#include "graph/graph.h"
#include "nearest/cells.h"
#include "nearest/directions.h"

typedef struct {
  const PsGraph *graph; /* of all vertices, numbered as in the positions */
  int reach;            /* the most edges to follow from one source; may be 0 */
} PsTwoSteps;

/* Offers the leaders of those vertices to the shortlists that ps_cells_search found. */
PsStatus ps_two_steps_offer(PsTwoSteps steps, const PsDirections *directions, PsQueries sources,
                            PsNear *found, int room);
