/* Vertices that are tied to most others. Their edges say nothing of who belongs together, and in a
 * sparse graph they drown those that do. So the groups are found without them. */
#pragma once

#include "divide/leiden.h"

typedef struct {
  int32_t count;
  bool *marks;   /* for each vertex */
  PsGraph graph; /* without the hubs' edges */
} PsCommonHubs;

/* `count` is 0 if there are none, or if no edge would be left. Clear them, whatever the status. */
PsStatus ps_common_hubs_find(const PsGraph *graph, PsShape shape, PsCommonHubs *hubs);
void ps_common_hubs_clear(PsCommonHubs *hubs);

/* For each vertex, the one whose groups it takes at every level. That is the vertex itself if it
 * has a group. A hub follows a neighbour in the group that it is tied to most, and a vertex that
 * had no group without the hubs follows one that leads to a hub. Returns NULL without memory. */
int32_t *ps_common_hubs_guides(const PsCommonHubs *hubs, const PsNetwork *whole,
                               PsGrouping grouping);
