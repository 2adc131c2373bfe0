#include "graph/events.h"

#include <stdlib.h>

PsStatus ps_events_init(PsEvents *events, int64_t count, int64_t members, bool as_edges,
                        bool weighted, bool timed) {
  *events = (PsEvents){.starts = ps_alloc(count + 1, sizeof(int64_t)),
                       .members = ps_alloc(members, sizeof(int32_t)),
                       .as_edges = as_edges,
                       .weights = weighted ? ps_alloc(members / 2, sizeof(double)) : NULL,
                       .times = timed ? ps_alloc(count, sizeof(double)) : NULL};
  if (!events->starts || !events->members || (weighted && !events->weights) ||
      (timed && !events->times))
    return PS_NO_MEMORY;
  events->starts[0] = 0;
  return PS_OK;
}

void ps_events_clear(PsEvents *events) {
  free(events->starts);
  free(events->members);
  free(events->weights);
  free(events->times);
  *events = (PsEvents){0};
}

double ps_events_count_pairs(const PsEvents *events) {
  double pairs = 0;
  for (int64_t event = 0; event < events->count; event++) {
    double size = (double)ps_event_size(events, event);
    pairs += events->as_edges ? size / 2 : size * (size - 1) / 2;
  }
  return pairs;
}

PsStatus ps_events_list_pairs(const PsEvents *events, PsEdges *pairs) {
  PS_TRY(ps_edges_reserve(pairs, (int64_t)ps_events_count_pairs(events) + 1));
  for (int64_t event = 0; event < events->count; event++)
    for (int64_t i = events->starts[event]; i < events->starts[event + 1]; i++)
      for (int64_t j = i + 1; j < events->starts[event + 1]; j++)
        PS_TRY(ps_edges_add(pairs, events->members[i], events->members[j], 1));
  return PS_OK;
}

/* Writes the renumbered members of one event to `out`, from position `at` on. Returns the position
 * after the last. */
static int64_t relabel_event(const PsEvents *events, int64_t event, const int32_t *place,
                             int32_t heads, PsEvents *out, int64_t at) {
  const int32_t *members = events->members;
  for (int64_t k = events->starts[event]; k < events->starts[event + 1]; k++) {
    int32_t first = place[members[k]];
    if (!events->as_edges) {
      if (first >= 0) out->members[at++] = first;
      continue;
    }
    int32_t second = place[members[++k]];
    if (first < 0 || second < 0 || first == second) continue;
    if (out->weights) out->weights[at / 2] = ps_event_weight_at(events, k);
    out->members[at++] = first;
    out->members[at++] = second + heads;
  }
  return at;
}

PsStatus ps_events_relabel(const PsEvents *events, const int32_t *place, int32_t heads,
                           PsEvents *relabelled) {
  PS_TRY(ps_events_init(relabelled, events->count, events->starts[events->count], events->as_edges,
                        events->weights != NULL, events->times != NULL));
  for (int64_t event = 0; event < events->count; event++) {
    int64_t start = relabelled->starts[relabelled->count],
            end = relabel_event(events, event, place, heads, relabelled, start);
    if (end - start < 2) continue;
    if (events->times) relabelled->times[relabelled->count] = events->times[event];
    relabelled->starts[++relabelled->count] = end;
  }
  return PS_OK;
}
