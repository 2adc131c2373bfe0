/* Short episodes in which a division fails.
 *
 * A group that merges for a while keeps a smaller share of its ties within it. One that splits
 * holds a smaller share of the period's edges. Either shows in a cumulative sum (Page 1954). */
#pragma once

#include "follow/census.h"

/* The periods from `first` up to `end`. */
typedef struct {
  int first, end;
} PsRun;

/* Sets `loose` to the part of `whole` in which some group is most clearly looser than in all of it,
 * or to 0 and 0. `unit` is that of evidence.h. */
PsStatus ps_find_loose_run(const PsTimelines *lines, PsLabels labels, double unit, PsRun whole,
                           PsRun *loose);
