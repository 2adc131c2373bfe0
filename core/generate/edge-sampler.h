/* An exact sampler of A ~ Bernoulli(P), for P an embedding's estimate clipped to [0, 1].
 *
 * Vertices are grouped in boxes by position, and each pair of boxes gets an upper bound on its
 * probabilities. Candidates are drawn at that bound and thinned (candidates.h). The cost is O(d) a
 * candidate; a block model has one candidate an edge, and the paper's model and fitted ones have a
 * few. */
#pragma once

#include "embed/embedding.h"
#include "graph/subsample.h"

typedef struct PsEdgeSampler PsEdgeSampler;

/* Prepares to draw from `model`, which it does not keep. NULL without memory. */
PsEdgeSampler *ps_edge_sampler_new(const PsEmbedding *model);
void ps_edge_sampler_free(PsEdgeSampler *sampler);

/* Which ends of an edge lie in the set that it must touch. Without a set, both do. */
enum { PS_DRAW_BOTH_ENDS, PS_DRAW_TAIL_ONLY, PS_DRAW_HEAD_ONLY, PS_DRAW_KINDS };

/* Edges in several lists, ready for ps_graph_build. Those of list k have the kind k %
 * PS_DRAW_KINDS. */
typedef struct {
  PsEdges *lists;
  int count;
  int64_t candidates;
} PsDraw;

/* Draws the pairs with an end in `touching`, or all pairs if that is NULL. Threads may share a
 * sampler. Clear the draw, whatever the status. */
PsStatus ps_edge_sampler_draw(const PsContext *context, const PsEdgeSampler *sampler,
                              const PsSubsample *touching, uint64_t seed, PsDraw *draw);
void ps_draw_clear(PsDraw *draw);
