/* A map of a graph: a point in the plane for each vertex, with similar vertices close together.
 *
 * 1. Compute features for the vertices. The features and the edges give the affinities
 *    (affinity.h).
 * 2. Start from the two principal components of the features. The seed only adds a little jitter,
 *    so it has little effect on where things lie.
 * 3. Run t-SNE to fit the points to the affinities. As in Algorithm 1, a large graph does this for
 *    a subsample, and places the other vertices from it. A few more steps then move all points.
 * 4. Put the vertices that stand apart in a margin (margin.h). */
#pragma once

#include "analyse/apart.h"
#include "analyse/repulsion.h"

typedef struct {
  PsPoint *points;
  int32_t *marks; /* as ps_mark_apart sets them */
  PsApart apart;
  int32_t size; /* of the subsample, or of all that do not stand apart */
  int dim;      /* of the features */
  double attraction;
} PsLayout;

typedef struct {
  int32_t size;      /* of the subsample: at least 2, or PS_AUTO_SIZE */
  double attraction; /* the factor on the pull between neighbours; 0 to choose it */
  uint64_t seed;
} PsLayoutOptions;

/* Directions play no part. The weights must not be negative. Clear the layout, whatever the status.
 */
PsStatus ps_layout(const PsContext *context, const PsGraph *graph, PsShape shape,
                   PsLayoutOptions options, PsLayout *layout);
void ps_layout_clear(PsLayout *layout);
