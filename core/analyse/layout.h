/* A map of a graph: a point in the plane for each vertex, with like vertices close together.
 *
 * 1. The vertices get features, and from those and the edges their affinities (affinity.h).
 * 2. The map starts from the two principal components of the features. The seed only shakes
 *    that start, so it has little say in where things lie.
 * 3. t-SNE moves the points until they fit the affinities. As in Algorithm 1, a large graph does
 *    that for a subsample, and places the rest by it. All then settle in a few more steps.
 * 4. The vertices that stand apart go in a margin (margin.h). */
#pragma once

#include "analyse/apart.h"
#include "analyse/repulsion.h"

typedef struct {
  PsPoint *points;
  int32_t *marks; /* as ps_mark_apart sets them */
  PsApart apart;
  int32_t size; /* of the subsample, or of all that do not stand apart */
  int dim;      /* of the features */
} PsLayout;

/* Directions play no part. The weights must not be negative. `size` is that of the subsample: at
 * least 2, or PS_AUTO_SIZE. Clear the layout, whatever the status. */
PsStatus ps_layout(const PsContext *context, const PsGraph *graph, PsShape shape, int32_t size,
                   uint64_t seed, PsLayout *layout);
void ps_layout_clear(PsLayout *layout);
