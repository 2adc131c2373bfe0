/* The degree-corrected block model (Karrer and Newman 2011), as sums over its blocks.
 *
 * The weight between vertices i and j has the mean d_i d_j w(r,s), for their strengths d and their
 * groups r and s. In the general model every rate w(r,s) is free. In the planted partition each
 * group has its own rate within it, and all pairs of groups share one rate.
 *
 * Edges run from side 0 to side 1: from tails to heads, or from left to right. An undirected edge
 * runs both ways. */
#pragma once

#include "base/base.h"

typedef struct {
  int groups;
  double *ties;       /* groups x groups: the weight from each group to each */
  double *volumes[2]; /* the sums of its rows, and of its columns */
  double *sizes;      /* the vertices in each group */
} PsBlocks;

/* All sums start at zero. They lie in one array, of this many numbers from `ties` on. */
static inline int64_t ps_blocks_numbers(int groups) { return (int64_t)groups * (groups + 3); }
PsStatus ps_blocks_init(PsBlocks *blocks, int groups);
void ps_blocks_clear(PsBlocks *blocks);

/* Sets the volumes from the ties. */
void ps_blocks_sum_volumes(PsBlocks *blocks);

/* Fills the groups x groups rates that fit best. None is 0. */
void ps_blocks_rates(const PsBlocks *blocks, bool general, double *rates);

/* The share of the weight that lies within groups, less what the strengths alone would put there.
 */
double ps_blocks_modularity(const PsBlocks *blocks);

/* The log-likelihood that the planted partition gains over a single group, minus a penalty for
 * encoding each vertex's label. The `strict` penalty is so high that no partition of a random graph
 * has a positive result. The ties must be in units of edges; `both_ways` says that they count each
 * edge twice. */
double ps_blocks_worth(const PsBlocks *blocks, bool both_ways, bool strict);

/* Joins groups, a pair at a time, and stops where the planted partition describes the graph best.
 * Sets `into` to the new number of each group, and `*groups` to how many there are. O(groups^3). */
PsStatus ps_blocks_merge(const PsBlocks *blocks, bool both_ways, int32_t *into, int *groups);
