/* Events, such as e-mails or papers, each of which ties several vertices at once. */
#pragma once

#include "graph/edges.h"

/* Event e has the members from starts[e] up to starts[e + 1]. Either it joins all pairs of them,
 * or they are the ends of its edges, two by two. */
typedef struct {
  int64_t count;
  int64_t *starts; /* count + 1 */
  int32_t *members;
  bool as_edges;
  double *weights; /* of each edge; NULL when all are 1 */
  double *times;   /* of each event, in seconds; may be NULL */
} PsEvents;

static inline int64_t ps_event_size(const PsEvents *events, int64_t event) {
  return events->starts[event + 1] - events->starts[event];
}

/* The weight of the edge that has member `at` as an end. */
static inline double ps_event_weight_at(const PsEvents *events, int64_t at) {
  return events->weights ? events->weights[at / 2] : 1;
}

/* Allocates room for so many events and members, and leaves the list empty. */
PsStatus ps_events_init(PsEvents *events, int64_t count, int64_t members, bool as_edges,
                        bool weighted, bool timed);
void ps_events_clear(PsEvents *events);

/* The pairs that the events join, with repeats. */
double ps_events_count_pairs(const PsEvents *events);

/* Adds those pairs to a list, each with weight 1. The events must not be `as_edges`. */
PsStatus ps_events_list_pairs(const PsEvents *events, PsEdges *pairs);

/* The events with member i as place[i], which is negative for a member to leave out. `heads` is
 * added to the second end of each edge. Loops go, and so do events that then join nobody. */
PsStatus ps_events_relabel(const PsEvents *events, const int32_t *place, int32_t heads,
                           PsEvents *relabelled);
