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

/* One of the two graphs (`side` is 0 or 1) after the swap of this seed. With `only`, just the lists
 * of those vertices are filled in. */
PsStatus ps_pair_swap(const PsPair *pair, uint64_t seed, int side, const PsSubsample *only,
                      PsGraph *graph);

/* An unweighted graph with each edge kept with probability `share`, which turns P into share P. */
PsStatus ps_graph_thin(const PsGraph *graph, double share, uint64_t seed, PsGraph *thinned);
