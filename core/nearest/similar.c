#include "nearest/similar.h"

#include "base/sort.h"

enum {
  FEW_SOURCES = 2000,    /* an index and a sample would cost as much as their exact search */
  FEW_PAIRS = 100000000, /* which take a tenth of a second */
};

/* Reorders the sources and their slots as their leaders are in the index. */
static PsStatus order_by_cell(const PsCells *cells, const PsDirections *directions, int32_t count,
                              int32_t *sources, int32_t *slots) {
  int32_t *place = ps_alloc(directions->points.count, sizeof(int32_t)),
          *spare = ps_alloc(count, sizeof(int32_t)), *order = NULL;
  if (place && spare) {
    for (int32_t k = 0; k < cells->members.count; k++) place[cells->members.points[k]] = k;
    for (int32_t k = 0; k < count; k++) spare[k] = place[directions->leader_of[sources[k]]];
    order = ps_order_by_key(spare, count, cells->members.count);
  }
  int32_t *lists[] = {sources, slots};
  for (int list = 0; order && list < 2; list++) {
    for (int32_t k = 0; k < count; k++) spare[k] = lists[list][order[k]];
    memcpy(lists[list], spare, (size_t)count * sizeof(int32_t));
  }
  PsStatus status = order ? PS_OK : PS_NO_MEMORY;
  free(place);
  free(spare);
  free(order);
  return status;
}

/* `sources` and `slots` are those of the search, which this may reorder. */
static PsStatus search_all(const PsContext *context, const PsSimilar *similar, PsSearch search,
                           int32_t *sources, int32_t *slots, PsSimilarReport *report) {
  const PsDirections *directions = search.directions;
  bool few = search.count <= FEW_SOURCES || (int64_t)search.count * directions->linked <= FEW_PAIRS;
  PsCells cells;
  PsEffort effort = {&cells, PS_ALL_CELLS, {similar->graph}};
  PsStatus status =
      few ? ps_cells_build_one(context, &directions->points, directions->leaders, &cells)
          : ps_cells_build(context, &directions->points, directions->leaders,
                           ps_derive(similar->seed, PS_STREAM_CENTRES), &cells);
  if (status == PS_OK && !few)
    status = order_by_cell(&cells, directions, search.count, sources, slots);
  if (status == PS_OK && !few && !similar->exact)
    status = ps_choose_effort(context, search, ps_derive(similar->seed, PS_STREAM_HELD_OUT),
                              &effort, &report->recall);
  if (status == PS_OK) status = ps_search(context, "finding the nearest", search, effort);
  if (effort.probes != PS_ALL_CELLS) report->sampled = PS_SAMPLED;
  ps_cells_clear(&cells);
  return status;
}

PsStatus ps_similar(const PsContext *context, const PsSimilar *similar, const int32_t *sources,
                    int32_t count, PsLink *links, PsSimilarReport *report) {
  int32_t first = similar->positions.first, *kept = ps_alloc(2L * count, sizeof(int32_t));
  if (!kept) return PS_NO_MEMORY;
  int32_t *slots = kept + count;
  PsDirections directions;
  PsSearch search = {&directions, kept, slots, 0, similar->top, links};
  PsStatus status = ps_directions_init(context, similar->positions, similar->top, &directions);
  ps_touch(context, links, (int64_t)count * search.top * (int64_t)sizeof(PsLink));
  for (int32_t k = 0; status == PS_OK && k < count; k++) {
    kept[search.count] = sources[k] - first;
    slots[search.count] = k;
    if (directions.leader_of[sources[k] - first] >= 0)
      search.count++;
    else
      ps_links_empty(links + (int64_t)k * search.top, search.top);
  }
  *report = (PsSimilarReport){directions.at_origin, search.count, .recall = 1};
  if (status == PS_OK && search.count > 0)
    status = search_all(context, similar, search, kept, slots, report);
  for (int64_t k = 0; status == PS_OK && first > 0 && k < (int64_t)count * search.top; k++)
    if (links[k].target >= 0) links[k].target += first;
  ps_directions_clear(&directions);
  free(kept);
  return status;
}
