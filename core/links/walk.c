#include "links/walk.h"

#include "base/sort.h"

#include <stdlib.h>

/* MOST_ONWARD is the number of a hub's neighbours that paths continue to. THIRD_STEPS is the budget
 * of third steps in one walk. On real graphs, limits four times as high find no more hidden
 * edges. */
enum { MOST_ONWARD = 512, THIRD_STEPS = 1024 };

void ps_paths_clear(PsPaths *paths) {
  ps_graph_clear(&paths->onward);
  free(paths->by_degree);
  free(paths->inverse_roots);
  *paths = (PsPaths){0};
}

/* Builds `onward`. It takes the vertices by falling degree, and appends each to the lists of its
 * neighbours that are not yet full. */
static PsStatus list_onward(PsPaths *paths, int32_t *filled) {
  const PsGraph *graph = paths->graph;
  PsGraph *onward = &paths->onward;
  int64_t entries = 0;
  for (int32_t v = 0; v < graph->vertices; v++)
    entries += ps_min(MOST_ONWARD, ps_graph_length(graph, v));
  PS_TRY(ps_graph_init(onward, graph->vertices, false, false, entries));
  for (int32_t v = 0; v < graph->vertices; v++) {
    onward->offsets[v + 1] = onward->offsets[v] + ps_min(MOST_ONWARD, ps_graph_length(graph, v));
    filled[v] = 0;
  }
  for (int32_t k = 0; k < graph->vertices; k++) {
    int32_t vertex = paths->by_degree[k];
    for (int64_t entry = graph->offsets[vertex]; entry < graph->offsets[vertex + 1]; entry++) {
      int32_t other = graph->targets[entry];
      if (filled[other] < MOST_ONWARD)
        onward->targets[onward->offsets[other] + filled[other]++] = vertex;
    }
  }
  return PS_OK;
}

PsStatus ps_paths_init(const PsGraph *graph, PsPaths *paths) {
  int32_t vertices = graph->vertices, *keys = ps_alloc(vertices, sizeof(int32_t));
  *paths = (PsPaths){graph, .inverse_roots = ps_alloc(vertices, sizeof(float))};
  for (int32_t v = 0; keys && paths->inverse_roots && v < vertices; v++) {
    int64_t degree = ps_graph_length(graph, v);
    keys[v] = vertices - 1 - (int32_t)degree;
    paths->inverse_roots[v] = degree > 0 ? 1 / sqrtf((float)degree) : 0;
  }
  if (keys && paths->inverse_roots) paths->by_degree = ps_order_by_key(keys, vertices, vertices);
  PsStatus status = keys && paths->by_degree ? list_onward(paths, keys) : PS_NO_MEMORY;
  free(keys);
  return status;
}

PsStatus ps_walk_init(PsWalk *walk, int32_t vertices) {
  *walk = (PsWalk){0, ps_alloc_zero(vertices, sizeof(PsReach)),
                   ps_alloc(vertices + 1L, sizeof(int32_t))};
  return walk->reach && walk->reached ? PS_OK : PS_NO_MEMORY;
}

void ps_walk_clear(PsWalk *walk) {
  free(walk->reach);
  free(walk->reached);
  *walk = (PsWalk){0};
}

void ps_walk_restart(PsWalk *walk, int32_t source) {
  for (int32_t k = 0; k < walk->count; k++) walk->reach[walk->reached[k]] = (PsReach){0};
  walk->count = 0;
  walk->source = source;
}

/* A histogram of positive floats, whose bits sort as their values do. There are four bins for each
 * power of two, from 2^-20 up. */
enum { BINS = 128 };

static int bin_of(float value) {
  enum { SHIFT = 21, LOWEST = (127 - 20) << (23 - SHIFT) };
  int32_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return (int)ps_min(BINS - 1, ps_max(0, (bits >> SHIFT) - LOWEST));
}

static float gift_of(const PsPaths *paths, const PsWalk *walk, int32_t vertex) {
  return vertex == walk->source ? 0 : walk->reach[vertex].two_steps * paths->inverse_roots[vertex];
}

static void take_third_step(const PsPaths *paths, PsWalk *walk) {
  PsWalk own = *walk; /* a copy, which stays in registers */
  const PsGraph *onward = &paths->onward;
  int32_t count = own.count;
  int64_t costs[BINS] = {0}, budget = THIRD_STEPS;
  for (int32_t k = 0; k < count; k++)
    costs[bin_of(gift_of(paths, &own, own.reached[k]))] += ps_graph_length(onward, own.reached[k]);
  int last = BINS - 1; /* the bin in which the budget ends */
  while (last > 0 && costs[last] <= budget) budget -= costs[last--];
  for (int32_t k = 0; k < count; k++) {
    int32_t vertex = own.reached[k];
    float gift = gift_of(paths, &own, vertex);
    int bin = bin_of(gift);
    if (gift == 0 || bin < last || (bin == last && budget <= 0)) continue;
    if (bin == last) budget -= ps_graph_length(onward, vertex);
    for (int64_t entry = onward->offsets[vertex], end = onward->offsets[vertex + 1]; entry < end;
         entry++)
      ps_walk_mark(&own, onward->targets[entry], 0)->three_steps += gift;
  }
  *walk = own;
}

void ps_walk_from(const PsPaths *paths, int32_t source, PsWalk *walk) {
  const PsGraph *graph = paths->graph, *onward = &paths->onward;
  ps_walk_restart(walk, source);
  PsWalk own = *walk;
  for (int64_t first = graph->offsets[source]; first < graph->offsets[source + 1]; first++) {
    int32_t middle = graph->targets[first];
    float root = paths->inverse_roots[middle];
    ps_walk_mark(&own, middle, PS_NEIGHBOUR);
    for (int64_t entry = onward->offsets[middle], end = onward->offsets[middle + 1]; entry < end;
         entry++) {
      PsReach *reach = ps_walk_mark(&own, onward->targets[entry], 0);
      reach->allocation += root * root;
      reach->two_steps += root;
      if (reach->common < UINT16_MAX) reach->common++;
    }
  }
  take_third_step(paths, &own);
  *walk = own;
}
