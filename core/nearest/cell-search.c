#include "nearest/cells.h"

#include "base/sort.h"

#include <stdlib.h>

typedef struct {
  const PsCells *cells;
  PsQueries queries;
  int room;
  PsNear *found;
  PsShortlist *shortlists; /* those that are being offered a cell */
} Batch;

static PsShortlist shortlist_of(const Batch *batch, int64_t query) {
  return (PsShortlist){ps_point(batch->queries.points, batch->queries.list[query]),
                       batch->found + query * ps_places_for(batch->room)};
}

/* Whether a probe can be skipped, as its centre is too far behind the query's nearest. The margin
 * grows with the number of probes, and with the squared distances to that centre and to the last
 * point of the shortlist. */
static bool is_remote(const Batch *batch, int32_t query, const PsNear *chosen, int probe,
                      int probes) {
  enum { EVEN = 12 }; /* probes, at which the margin is the sum of those */
  int64_t half = batch->queries.points->halves[batch->queries.list[query]],
          first = ps_near_score(chosen[0]),
          last = ps_near_score(shortlist_of(batch, query).places[batch->room - 1]);
  return EVEN * (first - ps_near_score(chosen[probe])) > probes * (2 * half - first - last);
}

/* Puts the probes of all queries in order, cell by cell, so that a cell is read once for them all.
 * Each query's nearest cell comes first, and the points of the others then seldom enter its list.
 */
static int32_t *order_probes(const Batch *batch, const PsNear *chosen, int probes) {
  int32_t count = batch->queries.count * probes, centres = batch->cells->centres.count,
          *turns = ps_alloc(count, sizeof(int32_t));
  if (!turns) return NULL;
  for (int64_t query = 0; query < batch->queries.count; query++)
    for (int k = 0; k < probes; k++)
      turns[query * probes + k] =
          ps_near_point(chosen[query * ps_places_for(probes) + k]) + (k > 0 ? centres : 0);
  int32_t *order = ps_order_by_key(turns, count, 2L * centres);
  free(turns);
  return order;
}

static void offer_cell(const Batch *batch, int32_t centre, int count) {
  if (count > 0)
    ps_kernels()->keep_nearest(ps_cell_packs(batch->cells, batch->cells->cells[centre]),
                               batch->shortlists, count, batch->room);
}

static bool probe_cells(const Batch *batch, int probes) {
  PsNear *chosen = ps_cells_search(batch->cells->above, batch->queries, 3 + probes / 2, probes);
  int32_t *order = chosen ? order_probes(batch, chosen, probes) : NULL, centre = -1, together = 0;
  for (int32_t k = 0; order && k < batch->queries.count * probes; k++) {
    int32_t query = order[k] / probes, probe = order[k] % probes;
    const PsNear *own = chosen + (int64_t)query * ps_places_for(probes);
    if (ps_near_point(own[probe]) != centre) {
      offer_cell(batch, centre, together);
      centre = ps_near_point(own[probe]);
      together = 0;
    }
    batch->shortlists[together] = shortlist_of(batch, query);
    together += !is_remote(batch, query, own, probe, probes);
  }
  offer_cell(batch, centre, together);
  bool done = order != NULL;
  free(chosen);
  free(order);
  return done;
}

/* Searches again, with more probes, for each query whose cells had too few points. */
static bool fill_up(const Batch *batch, int probes) {
  for (int query = 0; query < batch->queries.count; query++) {
    PsNear *places = shortlist_of(batch, query).places;
    if (places[batch->room - 1] != PS_NOTHING_NEAR) continue;
    PsNear *again = ps_cells_search(
        batch->cells, (PsQueries){batch->queries.points, batch->queries.list + query, 1},
        2 * probes, batch->room);
    if (!again) return false;
    memcpy(places, again, (size_t)batch->room * sizeof(PsNear));
    free(again);
  }
  return true;
}

/* The exact search. A few probes show how far a query's shortlist reaches at most. By the triangle
 * inequality, no cell matters whose centre is farther than that plus its radius. */
static bool scan_within_reach(const Batch *batch) {
  const int probes = 4 + 2 * batch->room / PS_CELL;
  const PsCells *cells = batch->cells;
  PsQueries queries = batch->queries;
  PsNear *rough = ps_cells_search(cells, queries, probes, batch->room);
  int32_t *reaches = rough ? ps_alloc(queries.count, sizeof(int32_t)) : NULL;
  for (int64_t k = 0; reaches && k < queries.count; k++)
    reaches[k] =
        ps_point_distance(queries.points, queries.list[k],
                          ps_near_score(rough[k * ps_places_for(batch->room) + batch->room - 1]));
  for (int32_t at = 0; reaches && at < cells->above->members.count; at++) {
    int32_t centre = cells->above->members.points[at], together = 0;
    for (int k = 0; k < queries.count; k++) {
      PsShortlist shortlist = batch->shortlists[together] = shortlist_of(batch, k);
      int64_t limit = reaches[k] + cells->cells[centre].radius,
              half = queries.points->halves[queries.list[k]];
      together +=
          2 * (half - ps_point_score(&cells->centres, shortlist.query, centre)) <= limit * limit;
    }
    offer_cell(batch, centre, together);
  }
  bool done = reaches != NULL;
  free(rough);
  free(reaches);
  return done;
}

PsNear *ps_cells_search(const PsCells *cells, PsQueries queries, int probes, int room) {
  Batch batch = {cells, queries, room,
                 ps_alloc_zero((int64_t)queries.count * ps_places_for(room), sizeof(PsNear)),
                 ps_alloc(queries.count, sizeof(PsShortlist))};
  bool done = batch.found && batch.shortlists;
  if (done && cells->above && probes < cells->above->members.count) {
    done = probe_cells(&batch, probes) && fill_up(&batch, probes);
  } else if (done && cells->above && probes == PS_ALL_CELLS) {
    done = scan_within_reach(&batch);
  } else if (done) {
    for (int query = 0; query < queries.count; query++)
      batch.shortlists[query] = shortlist_of(&batch, query);
    ps_kernels()->keep_nearest(cells->packs, batch.shortlists, queries.count, room);
  }
  free(batch.shortlists);
  if (done) return batch.found;
  free(batch.found);
  return NULL;
}
