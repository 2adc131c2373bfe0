/* Whether the edges of two graphs come in bundles, such as all pairs of one paper's authors.
 *
 * Take two edges that differ and meet at a vertex, where a third closes the triangle. If edges are
 * independent and the graphs are alike, the two lie in the same graph half the time. In a bundle
 * they always do. A true difference makes them agree as well, but then it does not matter whether
 * the triangle is closed. So each is held against an open one, whose far end has much the same
 * position. */
#pragma once

#include "embed/embedding.h"
#include "units/pair.h"

typedef struct {
  int64_t count;     /* corners of triangles that were looked at */
  double same_graph; /* the share of such triangles with all edges in one graph; 1/4 by chance */
  bool bundled;
} PsTriangles;

/* Looks at as many vertices as takes about one pass over the edges, and ignores directions. The
 * embedding is of the pooled graph, and may be empty. */
PsStatus ps_triangles_count(const PsContext *context, const PsPair *pair,
                            const PsEmbedding *embedding, uint64_t seed, PsTriangles *triangles);
