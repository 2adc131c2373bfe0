#include "label/unreached.h"

#include "graph/components.h"

uint16_t *ps_find_unreached(const PsContext *context, const PsTrials *trials,
                            const PsGraph *graph) {
  const uint16_t all = (uint16_t)((2U << trials->folds) - 1);
  uint16_t *unreached = ps_alloc(graph->vertices, sizeof(uint16_t));
  int32_t *parents = ps_alloc(graph->vertices, sizeof(int32_t));
  if (!unreached || !parents) {
    free(unreached);
    free(parents);
    return NULL;
  }
  for (int32_t v = 0; v < graph->vertices; v++) {
    parents[v] = v;
    unreached[v] = all;
  }
  ps_components_join_graph(context, parents, graph);
  /* A component's root keeps the trials that see none of its labels. */
  for (int32_t k = 0; k < trials->labels->count; k++)
    unreached[ps_components_root(parents, ps_trials_vertex(trials, k))] &=
        (uint16_t)(k < ps_trials_held(trials) ? 1U << ps_trials_fold(trials, k) : 0);
  for (int32_t v = 0; v < graph->vertices; v++)
    unreached[v] = unreached[ps_components_root(parents, v)];
  free(parents);
  return unreached;
}
