#include "links/walk.h"

#include "base/sort.h"

#include <stdlib.h>

/* The number of a hub's neighbours that paths continue to. */
enum { MOST_ONWARD = 512 };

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
  PS_TRY(ps_graph_init(onward, graph->vertices, false, graph->weights, entries));
  for (int32_t v = 0; v < graph->vertices; v++) {
    onward->offsets[v + 1] = onward->offsets[v] + ps_min(MOST_ONWARD, ps_graph_length(graph, v));
    filled[v] = 0;
  }
  for (int32_t k = 0; k < graph->vertices; k++) {
    int32_t vertex = paths->by_degree[k];
    for (int64_t entry = graph->offsets[vertex]; entry < graph->offsets[vertex + 1]; entry++) {
      int32_t other = graph->targets[entry];
      if (filled[other] == MOST_ONWARD) continue;
      int64_t at = onward->offsets[other] + filled[other]++;
      onward->targets[at] = vertex;
      if (graph->weights) onward->weights[at] = graph->weights[entry];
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
  *walk = (PsWalk){.place_of = ps_alloc_zero(vertices, sizeof(int32_t)),
                   .reached = ps_alloc(vertices + 1L, sizeof(int32_t)),
                   .reach = calloc((size_t)vertices + 1, sizeof(PsReach))}; /* mostly untouched */
  return walk->place_of && walk->reached && walk->reach ? PS_OK : PS_NO_MEMORY;
}

void ps_walk_clear(PsWalk *walk) {
  free(walk->place_of);
  free(walk->reached);
  free(walk->reach);
  *walk = (PsWalk){0};
}

void ps_walk_restart(PsWalk *walk, int32_t source) {
  for (int32_t place = 1; place <= walk->count; place++) walk->place_of[walk->reached[place]] = 0;
  memset(walk->reach + 1, 0, (size_t)walk->count * sizeof(PsReach));
  walk->count = 0;
  walk->closest = 0;
  walk->source = source;
}

void ps_walk_from(const PsPaths *paths, int32_t source, PsWalk *walk) {
  const PsGraph *graph = paths->graph, onward = paths->onward;
  ps_walk_restart(walk, source);
  PsWalk own = *walk; /* a copy, which stays in registers */
  for (int64_t first = graph->offsets[source]; first < graph->offsets[source + 1]; first++) {
    int32_t middle = graph->targets[first];
    float root = paths->inverse_roots[middle];
    float weighted_root = root * (float)ps_graph_weight(graph, first);
    ps_walk_visit(&own, middle)->marks = PS_NEIGHBOUR;
    for (int64_t entry = onward.offsets[middle], end = onward.offsets[middle + 1]; entry < end;
         entry++) {
      PsReach *reach = ps_walk_visit(&own, onward.targets[entry]);
      reach->allocation += root * root;
      reach->onward.even += root;
      if (reach->common < UINT16_MAX) reach->common++;
      if (!onward.weights) continue;
      reach->weighted_allocation += root * weighted_root * (float)onward.weights[entry];
      reach->weighted_onward += weighted_root * (float)onward.weights[entry];
    }
  }
  for (int32_t place = 1; place <= own.count; place++) {
    PsReach *reach = &own.reach[place];
    float root = own.reached[place] == source ? 0 : paths->inverse_roots[own.reached[place]];
    float even = reach->onward.even * root, squared = even * even;
    reach->onward = (PsThreeSteps){even, even * root, squared, squared * squared};
    reach->weighted_onward *= root;
    own.closest += reach->onward.closest;
  }
  *walk = own;
}

PsThreeSteps ps_walk_three_steps(const PsPaths *paths, const PsWalk *walk, int32_t target) {
  typedef float Sums __attribute__((vector_size(sizeof(PsThreeSteps))));
  const PsGraph *onward = &paths->onward;
  Sums sums[2] = {0}; /* two, so that an addition need not wait for the last */
  for (int64_t entry = onward->offsets[target]; entry < onward->offsets[target + 1]; entry++) {
    Sums part, other = sums[1];
    memcpy(&part, &ps_walk_reach(walk, onward->targets[entry])->onward, sizeof part);
    sums[1] = sums[0] + part;
    sums[0] = other;
  }
  Sums all = sums[0] + sums[1];
  return (PsThreeSteps){all[0], all[1], all[2], all[3]};
}

float ps_walk_weighted_steps(const PsPaths *paths, const PsWalk *walk, int32_t target) {
  const PsGraph *onward = &paths->onward;
  float sum = 0;
  for (int64_t entry = onward->offsets[target]; entry < onward->offsets[target + 1]; entry++)
    sum += (float)onward->weights[entry] *
           ps_walk_reach(walk, onward->targets[entry])->weighted_onward;
  return sum;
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

void ps_walk_scout(const PsPaths *paths, int64_t budget, PsWalk *walk) {
  PsWalk own = *walk;
  const PsGraph *onward = &paths->onward;
  int32_t count = own.count;
  int64_t costs[BINS] = {0};
  for (int32_t place = 1; place <= count; place++)
    costs[bin_of(own.reach[place].onward.even)] += ps_graph_length(onward, own.reached[place]);
  int last = BINS - 1; /* the bin in which the budget ends */
  while (last > 0 && costs[last] <= budget) budget -= costs[last--];
  for (int32_t place = 1; place <= count; place++) {
    int32_t vertex = own.reached[place];
    float part = own.reach[place].onward.even;
    int bin = bin_of(part);
    if (part == 0 || bin < last || (bin == last && budget <= 0)) continue;
    if (bin == last) budget -= ps_graph_length(onward, vertex);
    for (int64_t entry = onward->offsets[vertex], end = onward->offsets[vertex + 1]; entry < end;
         entry++)
      ps_walk_visit(&own, onward->targets[entry])->scouted += part;
  }
  *walk = own;
}
