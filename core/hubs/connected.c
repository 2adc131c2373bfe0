/* Tests whether all hubs lie in one component. A hub is joined once it is known to be connected to
 * the hub with the longest row in A[S,S]. A few sweeps over A[S,S] join most hubs. From each of the
 * rest, a breadth-first search in the full lists looks for a joined row, within a shared budget. */
#include "hubs/block.h"

#include <stdlib.h>

/* What is known of a row. */
enum { UNSEEN, SEEN, JOINED };

/* Joins each hub that has a joined neighbour in the core. */
static void sweep_core(const PsHubBlock *block, bool *joined) {
  const PsHubRows *core = &block->core;
  for (int32_t k = 0; k < block->form.size; k++) {
    int64_t entry = core->starts[k], last = entry + core->offsets[k + 1] - core->offsets[k];
    bool found = joined[k];
    for (; !found && entry < last; entry++)
      found = joined[ps_place_at(core->entries.places, core->entries.wide, entry)];
    joined[k] = found;
  }
}

/* Searches breadth first from a row, and returns whether it reached a joined row within the budget.
 * All rows that it saw are marked JOINED. That is wrong after a failure, but the caller then
 * stops. */
static bool search(const PsGraph *graph, int32_t from, uint8_t *states, int32_t *queue,
                   int64_t *budget) {
  int64_t end = 1, left = *budget;
  bool found = states[from] == JOINED;
  states[queue[0] = from] = SEEN;
  for (int64_t next = 0; !found && left > 0 && next != end; next++) {
    int64_t entry = graph->offsets[queue[next]], last = graph->offsets[queue[next] + 1];
    for (; !found && entry < last; entry++, left--) {
      int32_t target = graph->targets[entry];
      found = states[target] == JOINED;
      if (states[target] == UNSEEN) states[queue[end++] = target] = SEEN;
    }
  }
  for (int64_t k = 0; k < end; k++) states[queue[k]] = JOINED;
  *budget = left;
  return found;
}

static bool search_from_the_rest(const PsHubBlock *block, const PsGraph *graph,
                                 const bool *joined) {
  /* The searches may read 1/32 of the entries; finding all components would cost more. */
  enum { BUDGET_SHARE = 32 };
  int64_t budget = ps_graph_entries(graph) / BUDGET_SHARE;
  uint8_t *states = ps_alloc_zero(block->rows, 1);
  int32_t *queue = ps_alloc(block->rows, sizeof(int32_t));
  bool all = states && queue;
  for (int32_t k = 0; all && k < block->form.size; k++)
    states[block->form.rows[k]] = joined[k] ? JOINED : UNSEEN;
  for (int32_t k = 0; all && k < block->form.size; k++)
    all = joined[k] || search(graph, block->form.rows[k], states, queue, &budget);
  free(states);
  free(queue);
  return all;
}

bool ps_hub_block_is_connected(const PsHubBlock *block, const PsEntryLists *lists) {
  enum { SWEEPS = 3 };
  const PsHubRows *core = &block->core;
  int32_t size = block->form.size, longest = 0;
  bool *joined = ps_alloc_zero(size + 1L, sizeof(bool));
  if (!joined) return false;
  for (int32_t k = 0; k < size; k++)
    if (core->offsets[k + 1] - core->offsets[k] >
        core->offsets[longest + 1] - core->offsets[longest])
      longest = k;
  joined[longest] = true;
  for (int64_t k = 0; k < core->offsets[longest + 1] - core->offsets[longest]; k++)
    joined[ps_place_at(core->entries.places, core->entries.wide, core->starts[longest] + k)] = true;
  joined[size] = false; /* the place that pads the rows */
  for (int sweep = 0; sweep < SWEEPS; sweep++) sweep_core(block, joined);
  bool all = search_from_the_rest(block, &lists->graph, joined);
  free(joined);
  return all;
}
