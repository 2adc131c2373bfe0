/* The default features of a graph in memory. */
#pragma once

#include "embed/fit.h"
#include "graph/graph.h"
#include "nearest/nearest.h"

/* There are at most `most_dim` columns. Clear the fit, whatever the status. */
PsStatus ps_default_features(const PsContext *context, const PsGraph *graph, PsShape shape,
                             int most_dim, uint64_t seed, PsFit *fit);

/* The same in the form that cosines need. The graph must be undirected. Free the rows' values. */
PsStatus ps_unit_features(const PsContext *context, const PsGraph *graph, PsShape shape,
                          int most_dim, uint64_t seed, PsUnitRows *features);
