/* Cutting groups into connected pieces, and making a coarser network of those. */
#pragma once

#include "divide/work.h"

/* Leiden's refinement (Traag, Waltman and van Eck 2019). Within each group, every node that is
 * still alone joins the neighbouring piece that raises the modularity most. It must follow
 * ps_move_nodes, whose order it takes. Returns the number of pieces. */
int32_t ps_refine(PsWork *work, const PsNetwork *network, float resolution, const int32_t *labels,
                  int32_t groups, int32_t *pieces);

/* Makes a group of each part of a group that positive edges connect. Returns their number. */
int32_t ps_split_groups(PsWork *work, const PsNetwork *network, int32_t *labels, int32_t groups);

/* The network that has a node for each group. Clear it, whatever the status. */
PsStatus ps_aggregate(PsWork *work, const PsNetwork *network, const int32_t *labels, int32_t groups,
                      PsNetwork *coarse);
