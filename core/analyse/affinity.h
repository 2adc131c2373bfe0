/* The affinities of a map: which pairs of vertices it should keep together, and how firmly.
 *
 * Each vertex distributes a total weight of 1. Part goes to the vertices with the nearest features,
 * and the rest to its most similar neighbours in the graph. The affinity of a pair is the mean of
 * the weights that its two vertices give each other. */
#pragma once

#include "graph/graph.h"
#include "nearest/nearest.h"

/* Computes the affinities, as the weights of a graph on the rows of `features`. There must be at
 * least two rows. Row k belongs to vertex vertices[k] of
 * the undirected `graph`, and every vertex must have a row. With a NULL graph, only the features
 * count. */
PsStatus ps_affinities(const PsContext *context, PsUnitRows features, const PsGraph *graph,
                       const int32_t *vertices, PsGraph *affinities);
