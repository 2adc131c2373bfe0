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

/* Whether each group with an edge has a higher rate within it than to any other group. */
bool ps_blocks_are_assortative(const PsBlocks *blocks);

/* The sums that a planted partition needs. */
typedef struct {
  int32_t groups;
  const double *sizes;
  const double *within; /* that of group r is within[r * stride] */
  int64_t stride;
  const double *volumes[2];
  bool both_ways; /* whether they count each edge twice */
} PsPlanted;

static inline PsPlanted ps_blocks_diagonal(const PsBlocks *blocks, bool both_ways) {
  return (PsPlanted){blocks->groups,
                     blocks->sizes,
                     blocks->ties,
                     blocks->groups + 1,
                     {blocks->volumes[0], blocks->volumes[1]},
                     both_ways};
}

/* The weight in all and within groups, and what the strengths alone would put within. */
typedef struct {
  double total;
  double within;
  double expected;
} PsTotals;

PsTotals ps_planted_totals(const PsPlanted *planted);

/* Penalties on the labels, as shares of their description length. A share of 1 would be the minimum
 * description length criterion, which merges true communities in sparse graphs. With the strict
 * one, no partition of a random graph beats a single group, even if the graph is nearly a tree. */
#define PS_LABEL_COST 0.5
#define PS_STRICT_LABEL_COST 1.25

/* The log-likelihood that the planted partition gains over a single group, minus the penalty on the
 * labels. The ties must be in units of edges. */
double ps_planted_worth(const PsPlanted *planted, double label_cost);

typedef struct {
  bool both_ways;
  double label_cost;
  /* For groups that are connected. Those without a tie are joined only to reach `wanted`, and two
   * are always left unless one is wanted. A small group's labels cost more. */
  bool connected;
  int wanted;            /* the number of groups to stop at; 0 for where the worth is highest */
  const double *against; /* negative ties, which must not outweigh the others; may be NULL */
} PsMergeRule;

/* Joins groups, a pair at a time, so that the planted partition describes the graph best. Sets
 * `into` to the new number of each group, and `*groups` to how many there are. O(groups^3). */
PsStatus ps_blocks_merge(const PsBlocks *blocks, PsMergeRule rule, int32_t *into, int *groups);
