/* The likeliest missing edges under an embedding, without ever holding its n x n estimate. */
#pragma once

#include "embed/embedding.h"
#include "nearest/best.h"

/* The vertices from `first` on that may be linked to. */
typedef struct {
  int32_t first;
  int32_t count;
} PsTargets;

/* Those of a source: in a two-mode graph the other side, and otherwise all. */
static inline PsTargets ps_targets_of(PsShape shape, int32_t source) {
  if (shape.kind != PS_RECTANGULAR) return (PsTargets){0, shape.vertices};
  return source < shape.left ? (PsTargets){shape.left, shape.vertices - shape.left}
                             : (PsTargets){0, shape.left};
}

/* For each of `count` sources, fills `top` links with the targets that score highest and are not
 * its neighbours in `known`, the best first. The result is exact. Bounds (target-index.h) spare
 * most of the scores where degrees or communities vary. At worst it costs O(n d) a source. */
PsStatus ps_links_top(const PsContext *context, const PsEmbedding *embedding, const PsGraph *known,
                      PsShape shape, const int32_t *sources, int32_t count, int top, PsLink *links);

/* The estimate's entries for some pairs. One with a negative end gets NaN. */
void ps_links_score(const PsContext *context, const PsEmbedding *embedding, const int32_t *sources,
                    const int32_t *targets, int64_t count, double *scores);

/* Whether each of some pairs is an edge. */
void ps_links_find(const PsContext *context, const PsGraph *graph, const int32_t *sources,
                   const int32_t *targets, int64_t count, uint8_t *present);
