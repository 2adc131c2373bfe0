/* An exact sampler of A ~ Bernoulli(P), where P is an embedding's estimate clipped to [0, 1].
 *
 * Vertices are grouped in boxes by position, and each pair of boxes gets an upper bound on its
 * probabilities. Candidate edges are drawn at that bound, and then accepted or rejected
 * (candidates.h). Each candidate costs O(d). A block model needs one candidate for each edge. The
 * paper's model and fitted models need a few. */
#pragma once

#include "embed/embedding.h"
#include "graph/subsample.h"

typedef struct PsEdgeSampler PsEdgeSampler;

/* Prepares to draw from `model`, which it does not keep. NULL without memory. */
PsEdgeSampler *ps_edge_sampler_new(const PsEmbedding *model);
void ps_edge_sampler_free(PsEdgeSampler *sampler);

/* The kinds of edge in a draw, by which of its ends lie in the set `touching` (see
 * ps_edge_sampler_draw). Without that set, all edges are of the first kind. */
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
