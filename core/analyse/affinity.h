/* The affinities of a map: which pairs of vertices it should keep together, and how firmly.
 *
 * Each vertex spreads one unit over the vertices with the nearest features, and over those of its
 * neighbours in the graph that are most like it. The affinity of a pair is the mean of what its two
 * ends give each other. */
#pragma once

#include "analyse/nearest.h"
#include "graph/graph.h"

/* `features` must have been arranged, and have at least two rows. Row k is vertex `vertices[k]` of
 * the undirected `graph`, which has no others. With a NULL graph only the features count. The
 * affinities are the weights of a graph on the rows. */
PsStatus ps_affinities(const PsContext *context, PsUnitRows features, const PsGraph *graph,
                       const int32_t *vertices, PsGraph *affinities);
