/* Some weighted edge lists give each undirected edge twice, once in each direction. Such a list is
 * called mirrored here. Its edges weigh the mean of their two directions, and not the sum. */
#pragma once

#include "graph-private.h"

/* A quick test that saves the count: with fewer repeated rows, a list cannot be mirrored. */
static inline gboolean mirroring_is_possible(int64_t edges, int64_t repeats) {
  return repeats > edges / 2;
}

/* A list is mirrored if three quarters of its edges are. If all had to be, one stray row would
 * double every weight. */
static inline gboolean mirroring_holds(int64_t edges, int64_t mirrored) {
  return 4 * mirrored >= 3 * edges;
}

/* Adds to `mirrored` the edges whose two directions weigh the same in the lists. */
PsStatus mirroring_count(const PsContext *context, int32_t vertices, const PsEdges *lists,
                         int count, int64_t *mirrored);

/* Halves the weight of each edge that the lists give in both directions. `rows` must have been
 * built from those lists. */
PsStatus mirroring_undo(const PsContext *context, PsGraph *rows, const PsEdges *lists, int count);
