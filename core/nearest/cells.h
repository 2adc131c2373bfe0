/* An index of points, for finding the nearest of many queries: an inverted file (Sivic and
 * Zisserman 2003) with several probes.
 *
 * A few rounds of k-means divide the points into small cells. A query is compared with the points
 * of the cells whose centres are nearest to it. Those centres are found in an index of the same
 * kind, and so on until few are left. Building takes O(n log n) time, and a query O(log n). */
#pragma once

#include "nearest/points.h"

enum {
  PS_CELL = 48,             /* the points of a cell, on average, in a large index */
  PS_QUERIES = 2048,        /* a good number of queries for one search */
  PS_ALL_CELLS = INT32_MAX, /* as the number of probes, which makes a search exact */
};

typedef struct {
  int32_t first, size; /* in the list of members */
  int32_t first_pack;
  int32_t radius; /* no member is farther from the centre */
} PsCell;

typedef struct PsCells {
  const PsPoints *points;
  PsPointList members; /* cell by cell, so that like points are close in the list */
  PsPacks packs;       /* the same; each cell starts a new pack */
  PsCell *cells;       /* one for each centre */
  PsPoints centres;
  struct PsCells *above; /* the index of the centres; NULL if the points are not divided */
} PsCells;

static inline PsPacks ps_cell_packs(const PsCells *cells, PsCell cell) {
  return ps_packs_part(cells->packs, cell.first_pack, ps_ceil_div(cell.size, PS_PACK));
}

/* Indexes the listed points, of which no great number may be equal. The index borrows `points`.
 * Clear it, whatever the status. */
PsStatus ps_cells_build(const PsContext *context, const PsPoints *points, PsPointList list,
                        uint64_t seed, PsCells *cells);

/* The same with one cell for all, which is quicker to build for a few exact searches. */
PsStatus ps_cells_build_one(const PsContext *context, const PsPoints *points, PsPointList list,
                            PsCells *cells);
void ps_cells_clear(PsCells *cells);

typedef struct {
  const PsPoints *points; /* which need not be those of the index */
  const int32_t *list;
  int count;
} PsQueries;

/* Finds a shortlist of `room` for each query, in up to `probes` of its nearest cells. The lists
 * follow one another, at steps of ps_places_for(room). Each is full if the index has enough points.
 * It does not depend on the other queries, but like queries are faster together. This runs on one
 * thread. NULL without memory. */
PsNear *ps_cells_search(const PsCells *cells, PsQueries queries, int probes, int room);

/* Member k of a stratified sample of `count` numbers below `limit`, which is at least `count`. */
static inline int32_t ps_stratified(uint64_t seed, int64_t k, int64_t count, int64_t limit) {
  int64_t first = k * limit / count, end = (k + 1) * limit / count;
  return (int32_t)(first + (int64_t)(ps_derive(seed, (uint64_t)k) % (uint64_t)(end - first)));
}
