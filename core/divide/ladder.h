/* Nested divisions of a network at resolutions that double, around one that is given.
 *
 * Finer rungs are built from the finest up, on the edges within the given groups. Coarser ones
 * merge the given groups. Each rung is made of whole groups of the one below, and all are
 * connected. */
#pragma once

#include "divide/leiden.h"

enum { PS_MOST_RUNGS = 48 };

typedef struct {
  double resolution;
  int32_t groups;
  int32_t *into;        /* the group of each group of the next finer rung, or of each node */
  double pairs;         /* of nodes that share a group */
  double largest_pairs; /* those in the largest group */
  double entropy;       /* of the sizes */
} PsRung;

typedef struct {
  int32_t nodes;
  int count, base;
  PsRung rungs[PS_MOST_RUNGS]; /* from fine to coarse */
} PsLadder;

/* The given groups must be numbered as ps_renumber does. Clear the ladder, whatever the status.
 * Merging never moves a node again, so it blurs groups that lie close together. If `careful`, the
 * first rungs below the base come from whole searches, which take a few times as long. */
PsStatus ps_ladder_build(PsWork *work, const PsNetwork *network, PsGrouping base, double resolution,
                         bool careful, uint64_t seed, PsLadder *ladder);
void ps_ladder_clear(PsLadder *ladder);

/* Sets `labels` to the groups of rung `to`, for each group of the finer rung `from`. If `from` is
 * -1, they are set for each node. */
void ps_ladder_labels(const PsLadder *ladder, int from, int to, int32_t *labels);

/* How alike a rung and the next coarser one are, from 0 to 1. It is the lesser of their adjusted
 * Rand index, which large groups decide, and the ratio of their entropies, which small ones do. */
double ps_ladder_likeness(const PsLadder *ladder, int rung);

static inline PsGrouping ps_rung_grouping(const PsLadder *ladder, int rung, int32_t *labels) {
  ps_ladder_labels(ladder, -1, rung, labels);
  return (PsGrouping){labels, ladder->rungs[rung].groups};
}

/* A rung is next to no division if its largest group has nine times the vertices of a second. */
static inline bool ps_rung_divides(const PsRung *rung) {
  const double most_pairs_in_one = 81.0 / 82;
  return rung->largest_pairs < most_pairs_in_one * rung->pairs;
}
