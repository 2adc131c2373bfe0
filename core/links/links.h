/* The likeliest missing edges under an embedding, without ever holding its n x n estimate. */
#pragma once

#include "embed/fit.h"
#include "nearest/best.h"

/* Vertices that may be linked to: the `count` from place `first` on in an ascending list. */
typedef struct {
  const int32_t *list; /* NULL for the list of all vertices */
  int32_t first;
  int32_t count;
} PsTargets;

static inline PsTargets ps_all_targets(PsShape shape) {
  return (PsTargets){NULL, 0, shape.vertices};
}

static inline int32_t ps_target_at(PsTargets targets, int64_t k) {
  return targets.list ? targets.list[targets.first + k] : targets.first + (int32_t)k;
}

static inline bool ps_is_right(PsShape shape, int32_t vertex) {
  return shape.kind == PS_RECTANGULAR && vertex >= shape.left;
}

/* Those of a whole list that suit a source: in a two-mode graph the other side, or else all. */
static inline PsTargets ps_targets_of(PsShape shape, PsTargets all, int32_t source) {
  if (shape.kind != PS_RECTANGULAR) return all;
  int32_t left = all.list ? (int32_t)ps_lower_bound(all.list, all.count, shape.left) : shape.left;
  return source < shape.left ? (PsTargets){all.list, left, all.count - left}
                             : (PsTargets){all.list, 0, left};
}

/* A request for the best `top` links of each source. */
typedef struct {
  const int32_t *sources;
  int32_t count;
  PsTargets targets;
  int top;
} PsLinkQuery;

/* Embeds a graph in memory, and keeps only the positions. Clear them, whatever the status. */
PsStatus ps_links_estimate(const PsContext *context, const PsGraph *graph, PsShape shape,
                           const PsEmbedOptions *options, PsEmbedding *estimate);

/* For each source, fills `top` links with the targets that score highest and are not
 * its neighbours in `known`, the best first. The result is exact. Bounds (target-index.h) spare
 * most of the scores where degrees or communities vary. At worst it costs O(n d) a source. */
PsStatus ps_links_top(const PsContext *context, const PsEmbedding *embedding, const PsGraph *known,
                      PsShape shape, PsLinkQuery query, PsLink *links);

/* The estimate's entries for some pairs. One with a negative end gets NaN. */
void ps_links_score(const PsContext *context, const PsEmbedding *embedding, const int32_t *sources,
                    const int32_t *targets, int64_t count, double *scores);

/* Whether each of some pairs is an edge. */
void ps_links_find(const PsContext *context, const PsGraph *graph, const int32_t *sources,
                   const int32_t *targets, int64_t count, uint8_t *present);
