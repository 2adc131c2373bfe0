/* Detects whether the edges of two graphs come in bundles, such as all pairs of one paper's
 * authors.
 *
 * Only edges in which the graphs differ are used. A corner is two such edges that meet at a vertex.
 * It is closed if a third such edge completes the triangle, and otherwise open. It agrees if its
 * two edges lie in the same graph.
 *
 * If edges are independent and the graphs are alike, half of the corners agree. Closed corners
 * within a bundle always agree. A true difference between the graphs also makes corners agree, but
 * open ones as much as closed ones. So closed corners are compared with controls: open corners that
 * share one edge with them, and whose other edge leads to a vertex with a similar position. */
#pragma once

#include "embed/embedding.h"
#include "units/pair.h"

typedef struct {
  int64_t count;     /* corners of triangles that were looked at */
  double same_graph; /* the share of such triangles with all edges in one graph; 1/4 by chance */
  bool bundled;
} PsTriangles;

/* Samples vertices until the work is about one pass over the edges. Directions are ignored. The
 * embedding is that of the pooled graph, and may be empty. */
PsStatus ps_triangles_count(const PsContext *context, const PsPair *pair,
                            const PsEmbedding *embedding, uint64_t seed, PsTriangles *triangles);
