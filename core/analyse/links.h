/* The likeliest missing edges under an embedding, without ever holding its n x n estimate. */
#pragma once

#include "embed/embedding.h"

typedef struct {
  int32_t target; /* -1 where a vertex has too few non-neighbours */
  double score;
} PsLink;

/* The vertices from `first` on that may be linked to. */
typedef struct {
  int32_t first;
  int32_t count;
} PsTargets;

/* For each of `count` sources, fills `top` links with the targets that score highest and are not
 * its neighbours in `known`, the best first. Scores are computed in blocks by BLAS. Targets are
 * taken by falling norm, so the search ends where none can beat what has been found: O(n d) a
 * source at worst. */
PsStatus ps_links_top(const PsContext *context, const PsEmbedding *embedding, const PsGraph *known,
                      const int32_t *sources, int32_t count, PsTargets targets, int top,
                      PsLink *links);
