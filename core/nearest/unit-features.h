/* The default features of a graph in memory, in the form that cosines need. */
#pragma once

#include "graph/graph.h"
#include "nearest/nearest.h"

/* The graph must be undirected. There are at most `most_dim` columns. Free the rows' values. */
PsStatus ps_unit_features(const PsContext *context, const PsGraph *graph, PsShape shape,
                          int most_dim, uint64_t seed, PsUnitRows *features);
