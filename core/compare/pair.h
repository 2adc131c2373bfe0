/* Two graphs on the same vertices, and the swap null.
 *
 * If edges are independent and P1 = P2, exchanging A1[i,j] with A2[i,j] by a fair coin for each
 * pair leaves the joint law as it is, for any P, weighted or directed. The pooled graph is the same
 * after every swap, so whatever is chosen from it alone keeps a test exact. */
#pragma once

#include "base/random.h"
#include "graph/subsample.h"

typedef struct {
  PsGraph pooled;      /* (A1 + A2) / 2, weighted */
  double *differences; /* A1 - A2, beside its entries */
  bool weighted;       /* whether either graph is */
} PsPair;

/* Clear the pair afterwards, whatever the status. */
PsStatus ps_pair_init(const PsContext *context, const PsGraph *first, const PsGraph *second,
                      PsPair *pair);
void ps_pair_clear(PsPair *pair);

/* 64 fair coins for an entry, the same from either end. `seed` comes from ps_derive. */
static inline uint64_t ps_pair_coins(uint64_t seed, int64_t row, int64_t target) {
  return ps_mix(seed +
                ((uint64_t)ps_min(row, target) << 31 | (uint64_t)ps_max(row, target)) * PS_GOLDEN);
}

/* One of the two graphs (`side` is 0 or 1) after the swap of this seed. With `only`, just the lists
 * of those vertices are filled in. */
PsStatus ps_pair_swap(const PsPair *pair, uint64_t seed, int side, const PsSubsample *only,
                      PsGraph *graph);

/* An unweighted graph with each edge kept with probability `share`, which turns P into share P. */
PsStatus ps_graph_thin(const PsGraph *graph, double share, uint64_t seed, PsGraph *thinned);

/* The graph on `vertices` vertices, where vertex i becomes place[i], or is dropped if that is
 * negative. The places that are not must ascend. */
PsStatus ps_graph_relabel(const PsGraph *graph, const int32_t *place, int32_t vertices,
                          PsGraph *relabelled);
