/* The sums of a graph's weights within and between groups, for any number of groups. Edges run as
 * in blocks.h: from tails to heads, from left to right, or both ways. */
#pragma once

#include "analyse/blocks.h"
#include "divide/leiden.h"

typedef enum { PS_ALL_SIGNS, PS_POSITIVE, PS_NEGATIVE /* as absolute values */ } PsSigns;

typedef struct {
  int32_t groups;
  double *sizes, *within, *volumes[2];
  /* The groups that each sends weight to, itself among them, and that weight. */
  int64_t *starts, *ends;
  int32_t *targets;
  double *weights;
  bool both_ways;
} PsGroupSums;

/* Weights are divided by `unit`. A vertex may be labelled PS_NO_GROUP if its neighbours are too.
 * Clear the sums, whatever the status. */
PsStatus ps_sums_measure(const PsContext *context, const PsGraph *graph, PsShape shape, double unit,
                         PsSigns signs, PsGrouping grouping, PsGroupSums *sums);
PsStatus ps_sums_of_blocks(const PsBlocks *blocks, bool both_ways, PsGroupSums *sums);
void ps_sums_clear(PsGroupSums *sums);

/* The sums of a planted partition, which needs no more than the diagonal. If `into` is not NULL,
 * they are those of the `groups` larger groups that it makes. Free `planted->sizes`. */
PsStatus ps_sums_planted(const PsGroupSums *sums, const int32_t *into, int32_t groups,
                         PsPlanted *planted);

/* The dense blocks of the groups whose place is not negative. */
PsStatus ps_sums_to_blocks(const PsGroupSums *sums, const int32_t *places, int count,
                           PsBlocks *blocks);

/* Sets each group's component, numbered from 0, and returns their count. */
int32_t ps_sums_components(const PsGroupSums *sums, int32_t *components);

/* A view of the sums themselves as a planted partition. */
static inline PsPlanted ps_sums_diagonal(const PsGroupSums *sums) {
  return (PsPlanted){
      sums->groups,   sums->sizes, sums->within, 1, {sums->volumes[0], sums->volumes[1]},
      sums->both_ways};
}

/* As ps_planted_worth with a label cost of 1, for the general model. Each pair of groups that has a
 * tie pays for its rate. */
double ps_sums_general_worth(const PsGroupSums *sums);
