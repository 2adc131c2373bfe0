#include "divide/leiden.h"

#include "base/random.h"
#include "divide/moving.h"
#include "divide/pieces.h"

#include <stdlib.h>

enum { MOST_SWEEPS = 30 };

/* On the way up, later steps mend what a few more sweeps would. */
static const double SETTLED_UP = 0.05, SETTLED_DOWN = 0.005;

/* If refinement leaves this share of the nodes, the whole groups become the next nodes. */
static const double MOST_KEPT = 0.9;

void ps_sketch_clear(PsSketch *sketch) {
  ps_network_clear(&sketch->network);
  free(sketch->node_of);
  *sketch = (PsSketch){0};
}

void ps_grouping_reset(PsGrouping *grouping, int32_t nodes) {
  for (int32_t node = 0; node < nodes; node++) grouping->labels[node] = node;
  grouping->groups = nodes;
}

typedef struct {
  PsWork *work;
  float resolution;
  uint64_t seed;
  PsSketch *sketch;
  int64_t sketch_entries; /* the most that it may have */
} Search;

/* Takes the coarse network for the sketch if it is the first that is small enough. Otherwise the
 * sketch is coarser still, and its nodes are mapped one network further down. */
static PsStatus extend_sketch(const Search *search, const PsNetwork *network, PsNetwork *coarse,
                              const int32_t *pieces) {
  PsSketch *sketch = search->sketch;
  if (!sketch || network->entries <= search->sketch_entries) return PS_OK;
  int32_t *node_of = ps_alloc(network->nodes, sizeof(int32_t));
  if (!node_of) return PS_NO_MEMORY;
  for (int32_t node = 0; node < network->nodes; node++)
    node_of[node] = sketch->node_of ? sketch->node_of[pieces[node]] : pieces[node];
  if (!sketch->node_of) {
    sketch->network = *coarse;
    *coarse = (PsNetwork){0};
  }
  free(sketch->node_of);
  sketch->node_of = node_of;
  return PS_OK;
}

static PsStatus cycle(const Search *search, const PsNetwork *network, uint64_t depth,
                      PsGrouping *grouping) {
  PsWork *work = search->work;
  int32_t nodes = network->nodes, *labels = grouping->labels;
  PsMoving how = {search->resolution, ps_derive(search->seed, 2 * depth), SETTLED_UP, MOST_SWEEPS};
  PS_TRY(ps_move_nodes(work, network, how, labels, &grouping->groups));
  if (grouping->groups == nodes) return PS_OK;
  int32_t *pieces = ps_alloc(2L * nodes, sizeof(int32_t));
  if (!pieces) return PS_NO_MEMORY;
  int32_t count = ps_refine(work, network, how.resolution, labels, grouping->groups, pieces);
  if (count > MOST_KEPT * nodes) {
    memcpy(pieces, labels, (size_t)nodes * sizeof(int32_t));
    count = grouping->groups;
  }
  PsGrouping upper = {pieces + nodes, grouping->groups};
  for (int32_t node = 0; node < nodes; node++) upper.labels[pieces[node]] = labels[node];
  PsNetwork coarse;
  PsStatus status = ps_aggregate(work, network, pieces, count, &coarse);
  if (status == PS_OK) status = cycle(search, &coarse, depth + 1, &upper);
  if (status == PS_OK) status = extend_sketch(search, network, &coarse, pieces);
  ps_network_clear(&coarse);
  for (int32_t node = 0; status == PS_OK && node < nodes; node++)
    labels[node] = upper.labels[pieces[node]];
  free(pieces);
  PS_TRY(status);
  how = (PsMoving){search->resolution, ps_derive(search->seed, 2 * depth + 1), SETTLED_DOWN,
                   MOST_SWEEPS};
  return ps_move_nodes(work, network, how, labels, &grouping->groups);
}

PsStatus ps_leiden(PsWork *work, const PsNetwork *network, double resolution, uint64_t seed,
                   PsGrouping *grouping, PsSketch *sketch) {
  enum { QUICK_ENTRIES = 1 << 16, SKETCH_SHARE = 32 };
  if (sketch) *sketch = (PsSketch){0};
  Search search = {work, (float)resolution, seed, sketch,
                   ps_max(QUICK_ENTRIES, network->entries / SKETCH_SHARE)};
  PS_TRY(cycle(&search, network, 0, grouping));
  grouping->groups = ps_split_groups(work, network, grouping->labels, grouping->groups);
  return PS_OK;
}
