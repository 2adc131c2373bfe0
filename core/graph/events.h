/* Events, such as e-mails or papers, each of which ties several vertices at once. */
#pragma once

#include "graph/edges.h"

/* The members of event e are members[starts[e]] up to, but not including, members[starts[e + 1]].
 * The event ties all pairs of its members. With `as_edges`, it instead lists its edges: each two
 * consecutive members are the ends of one. */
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

/* Copies the events, with each member i renumbered to place[i], or dropped if that is negative.
 * `heads` is added to the second end of each edge. Loops are dropped, and so are events that have
 * fewer than two members left. */
PsStatus ps_events_relabel(const PsEvents *events, const int32_t *place, int32_t heads,
                           PsEvents *relabelled);
