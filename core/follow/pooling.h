/* The communities of some periods taken together. */
#pragma once

#include "follow/census.h"

typedef struct {
  const PsTimelines *lines;
  double unit; /* see evidence.h */
  uint64_t seed;
} PsProposer;

/* The sum of the positive weights in the periods from `first` up to `end`. Clear the graph,
 * whatever the status. */
PsStatus ps_pool_periods(const PsTimelines *lines, int first, int end, PsGraph *pooled);

/* Divides it as `cluster` would and then as in finer-groups.h, if the resolution is 0. Otherwise by
 * one search at that resolution, which is several times as fast, but takes any noise for groups.
 * The labels must have room for each vertex. */
PsStatus ps_divide_pooled(const PsContext *context, const PsGraph *pooled, PsProposer proposer,
                          double resolution, PsLabels *labels);
