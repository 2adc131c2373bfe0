#include "compare/bursts.h"

static int32_t sender_of(const PsEvents *events, int64_t event) {
  return events->members[events->starts[event]];
}

static double edges_in(const PsEvents *events, int64_t event) {
  return (double)ps_event_size(events, event) / 2;
}

/* The time to the next event, if it has the same sender. */
static double gap_after(const PsEvents *events, int64_t event) {
  return event + 1 < events->count && sender_of(events, event + 1) == sender_of(events, event)
             ? events->times[event + 1] - events->times[event]
             : INFINITY;
}

/* Pairs of edges, one from each graph, with the same sender and time. */
static double pairs_across(const PsEvents *a, const PsEvents *b) {
  double pairs = 0;
  for (int64_t i = 0, j = 0; i < a->count && j < b->count;) {
    double order = sender_of(a, i) != sender_of(b, j) ? sender_of(a, i) - sender_of(b, j)
                                                      : a->times[i] - b->times[j];
    if (order == 0) pairs += edges_in(a, i) * edges_in(b, j);
    i += order <= 0;
    j += order >= 0;
  }
  return pairs;
}

double ps_share_sent_together(const PsHistory *history) {
  /* Without bundles, uneven clocks and survey waves can make simultaneous pairs a few times as
   * common as the controls, so `far_more` is above that. Gaps up to `same_tick` times the shortest
   * count as one tick, because months differ in length by a tenth. */
  const double far_more = 5, least_pairs = 20, least_share = 0.02, same_tick = 1.5;
  const PsEvents *sides = history->sides;
  double tick = INFINITY, together = 0, next = 0, accompanied = 0, edges[2] = {0};
  for (const PsEvents *events = sides; events < sides + 2; events++)
    for (int64_t event = 0; event < events->count; event++)
      tick = fmin(tick, gap_after(events, event));
  if (isinf(tick)) return 0;
  for (int side = 0; side < 2; side++)
    for (int64_t event = 0; event < sides[side].count; event++) {
      double own = edges_in(&sides[side], event);
      edges[side] += own;
      accompanied += own > 1 ? own : 0;
      together += own * (own - 1) / 2;
      if (gap_after(&sides[side], event) < same_tick * tick)
        next += own * edges_in(&sides[side], event + 1) / 2;
    }
  double share = accompanied / (edges[0] + edges[1]),
         across =
             pairs_across(&sides[0], &sides[1]) * (edges[0] / edges[1] + edges[1] / edges[0]) / 2;
  return share >= least_share && together >= least_pairs + far_more * fmax(next, across) ? share
                                                                                         : 0;
}
