/* Local moving: each node in turn joins the neighbouring group that raises the modularity most.
 *
 * The result does not depend on the number of threads. The nodes are cut into chunks, and the
 * chunks into batches, by the network alone. The chunks of a batch run side by side. Each sees the
 * moves of all earlier batches, and its own, but not those of the other chunks. Every thread keeps
 * its own copy of the groups, and replays a batch's moves on it in a fixed order. */
#pragma once

#include "divide/work.h"

typedef struct {
  float resolution;
  uint64_t seed;  /* of the order of the nodes */
  double settled; /* it stops after a sweep that moves no more than this share of the nodes */
  int sweeps;     /* at most */
} PsMoving;

/* Improves the labels, which must be below the number of nodes. Renumbers them as ps_renumber does,
 * and sets `groups` to their count. */
PsStatus ps_move_nodes(PsWork *work, const PsNetwork *network, PsMoving how, int32_t *labels,
                       int32_t *groups);
