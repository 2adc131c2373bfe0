/* The ties between groups of vertices, as a collection of units.
 *
 * Its rows are the cells of the groups' table: row g * K + h is what a unit has between groups g
 * and h. An undirected collection fills the cells with g <= h. Each term is one number, so testing
 * this collection says which cells changed, by the very exchanges that test the graphs. */
#pragma once

#include "units/units.h"

enum { PS_MOST_VERTEX_GROUPS = 64 };

typedef struct {
  const int32_t *group; /* of each vertex, or -1 */
  int count;            /* K */
} PsVertexGroups;

/* Its products need no matrix, and have the width of one panel. Free it, whatever the status. */
PsStatus ps_tie_units(const PsContext *context, const PsUnits *source, PsVertexGroups groups,
                      PsUnits **ties);
