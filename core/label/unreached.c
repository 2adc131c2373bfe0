#include "label/unreached.h"

/* Lists the component of a vertex in `queue`, marks its vertices, and returns their number. */
static int32_t list_component(const PsGraph *graph, int32_t start, bool *seen, int32_t *queue) {
  int32_t count = 0;
  seen[queue[count++] = start] = true;
  for (int32_t at = 0; at < count; at++)
    for (int64_t k = graph->offsets[queue[at]]; k < graph->offsets[queue[at] + 1]; k++)
      if (!seen[graph->targets[k]]) seen[queue[count++] = graph->targets[k]] = true;
  return count;
}

uint16_t *ps_find_unreached(const PsTrials *trials, const PsGraph *graph) {
  const uint16_t all = (uint16_t)((2U << trials->folds) - 1);
  uint16_t *unreached = ps_alloc(graph->vertices, sizeof(uint16_t));
  int32_t *queue = ps_alloc(graph->vertices, sizeof(int32_t));
  bool *seen = ps_alloc_zero(graph->vertices, sizeof(bool)), ready = unreached && queue && seen;
  /* At first, each vertex has the trials that do not see its own label. */
  for (int32_t v = 0; ready && v < graph->vertices; v++) unreached[v] = all;
  for (int32_t k = 0; ready && k < trials->labels->count; k++)
    unreached[ps_trials_vertex(trials, k)] =
        (uint16_t)(k < ps_trials_held(trials) ? 1U << ps_trials_fold(trials, k) : 0);
  for (int32_t v = 0; ready && v < graph->vertices; v++) {
    int32_t count = seen[v] ? 0 : list_component(graph, v, seen, queue);
    uint16_t common = all;
    for (int32_t k = 0; k < count; k++) common &= unreached[queue[k]];
    for (int32_t k = 0; k < count; k++) unreached[queue[k]] = common;
  }
  free(queue);
  free(seen);
  if (ready) return unreached;
  free(unreached);
  return NULL;
}
