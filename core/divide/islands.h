/* Whether a map should draw a graph's groups far apart. */
#pragma once

#include "graph/graph.h"

/* Sets `islands` if an undirected graph has several large groups that hardly touch. Plain t-SNE
 * spreads such groups until they meet. */
PsStatus ps_has_islands(const PsContext *context, const PsGraph *graph, uint64_t seed,
                        bool *islands);
