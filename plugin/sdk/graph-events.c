/* A graph's events, and the pairs that they join. */
#include "graph-private.h"

#include "support.h"

gboolean graph_take_events(PredsubGraph *self, PsEvents *events, PredsubEvents about,
                           GError **error) {
  self->events = *events;
  self->events_view = (PredsubEvents){events->count,      events->starts,  events->members,
                                      events->as_edges,   events->weights, events->times,
                                      about.assumed_unit, about.declared,  about.only};
  *events = (PsEvents){0};
  return !about.only || graph_set_no_rows(self, FALSE, error);
}

gboolean events_form_pairs(const PsContext *context, const PsEvents *events, int32_t vertices,
                           gboolean weighted, PsGraph *graph, GError **error) {
  enum { MOST_PAIRS = 100000000 }; /* a limit that docs/formats.md states */
  /* A pair takes two ends in the list and two entries in the graph, and perhaps three weights. */
  const size_t pair_bytes = 4 * sizeof(int32_t) + (weighted ? 3 * sizeof(double) : 0);
  double count = ps_events_count_pairs(events);
  int64_t largest = 0;
  for (int64_t event = 0; event < events->count; event++)
    largest = MAX(largest, ps_event_size(events, event));
  if (count > MOST_PAIRS)
    return fail(error, PREDSUB_ERROR_DATA,
                "the events join %s pairs, which is over the limit of %s; the largest has %s. "
                "--bipartite takes the events for vertices of their own, and test --unit event "
                "forms no pairs",
                grouped((int64_t)count).text, grouped(MOST_PAIRS).text,
                counted(largest, "member", "members").text);
  g_auto(PsEdges) pairs = {.weighted = weighted};
  return check_memory(count * (double)pair_bytes, "forming the events' pairs", error) &&
         check_status(ps_events_list_pairs(events, &pairs), error) &&
         check_status(ps_graph_build(context, vertices, false, &pairs, 1, graph, NULL), error);
}
