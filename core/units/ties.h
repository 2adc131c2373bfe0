/* The ties between groups of vertices, as a collection of units.
 *
 * Its rows are the cells of the K x K table of the groups. Row g * K + h holds a unit's total
 * weight between groups g and h. An undirected collection fills only the cells with g <= h. Each
 * term is a single number. So the anchored test on this collection finds which cells changed, with
 * the same exchanges as the test of the graphs. */
#pragma once

#include "units/units.h"

enum { PS_MOST_VERTEX_GROUPS = 64 };

typedef struct {
  const int32_t *group; /* of each vertex, or -1 */
  int count;            /* K */
} PsVertexGroups;

/* Makes the collection. Its products take no matrix X, and are one panel wide. Free `*ties`,
 * whatever the status. */
PsStatus ps_tie_units(const PsContext *context, const PsUnits *source, PsVertexGroups groups,
                      PsUnits **ties);
