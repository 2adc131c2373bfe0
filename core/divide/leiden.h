/* A division of high modularity, in connected groups.
 *
 * On the way up this is the Leiden method: move the nodes, cut each group into pieces, and go on
 * with the network of those pieces. On the way down the nodes of each network are moved once more,
 * which gains about as much as a second round of Leiden, and costs less. */
#pragma once

#include "divide/work.h"

typedef struct {
  int32_t *labels; /* of each node, from 0 */
  int32_t groups;
} PsGrouping;

/* A coarse network that was met on the way, on which other searches are quick. */
typedef struct {
  PsNetwork network;
  int32_t *node_of; /* for each node of the finest network; NULL if that is quick enough itself */
} PsSketch;

void ps_sketch_clear(PsSketch *sketch);

/* Puts each node in a group of its own. */
void ps_grouping_reset(PsGrouping *grouping, int32_t nodes);

/* Improves the grouping. `sketch` may be NULL; if not, clear it whatever the status. */
PsStatus ps_leiden(PsWork *work, const PsNetwork *network, double resolution, uint64_t seed,
                   PsGrouping *grouping, PsSketch *sketch);
