#include "compare/bursts.h"

#include "base/sort.h"

#include <stdlib.h>
#include <string.h>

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
  /* Uneven clocks and survey waves give a ratio of a few. Months differ in length by a tenth. */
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

/* A vertex's activity in a period is the share of the first graph's events that it has there, less
 * that of the second's. These are its sums over the periods. */
typedef struct {
  double now;      /* in the period in hand */
  double squares;  /* of the activity */
  double along[2]; /* of the activity times each graph's share in the period */
  double count[2]; /* of its events in each graph */
} Activity;

typedef struct {
  const PsHistory *history;
  const int32_t *order; /* of the events, by hour */
  double totals[2];     /* events in each graph */
  Activity *activities;
  double shares[2][2]; /* the products of the graphs' shares, summed over the periods */
} Tally;

static const int32_t *members_of(const Tally *tally, int64_t k, int64_t *size) {
  const PsEvents *events = &tally->history->sides[ps_history_side(tally->history, tally->order[k])];
  int64_t own = ps_history_own(tally->history, tally->order[k]);
  *size = ps_event_size(events, own);
  return events->members + events->starts[own];
}

/* Among edges a vertex may come again within an event, and counts once. */
static void add_event(Tally *tally, int64_t k, double shares[2], int32_t *last_event) {
  int side = ps_history_side(tally->history, tally->order[k]);
  int64_t size = 0;
  const int32_t *members = members_of(tally, k, &size);
  for (int64_t at = 0; at < size; at++) {
    if (last_event[members[at]] == k + 1) continue;
    last_event[members[at]] = (int32_t)(k + 1);
    Activity *activity = &tally->activities[members[at]];
    activity->now += (side == 0 ? 1 : -1) / tally->totals[side];
    activity->count[side]++;
  }
  shares[side] += 1 / tally->totals[side];
}

static void close_period(Tally *tally, int64_t first, int64_t end, const double shares[2]) {
  for (int k = 0; k < 4; k++) tally->shares[k / 2][k % 2] += shares[k / 2] * shares[k % 2];
  for (int64_t k = first, size = 0; k < end; k++) {
    const int32_t *members = members_of(tally, k, &size);
    for (int64_t at = 0; at < size; at++) {
      Activity *activity = &tally->activities[members[at]];
      activity->squares += activity->now * activity->now;
      for (int side = 0; side < 2; side++) activity->along[side] += activity->now * shares[side];
      activity->now = 0;
    }
  }
}

/* The variance of a vertex's activity, about what the graphs' volumes predict for each period, over
 * the variance that independent events give. NaN for a vertex with too few to tell. */
static double dispersion_of(const Tally *tally, const Activity *activity) {
  enum { ENOUGH_EVENTS = 10 };
  double rates[2] = {activity->count[0] / tally->totals[0], -activity->count[1] / tally->totals[1]},
         residual = activity->squares, independent = 0;
  for (int side = 0; side < 2; side++) {
    residual += rates[side] * (rates[0] * tally->shares[side][0] +
                               rates[1] * tally->shares[side][1] - 2 * activity->along[side]);
    independent += fabs(rates[side]) / tally->totals[side] * (1 - tally->shares[side][side]);
  }
  return activity->count[0] + activity->count[1] >= ENOUGH_EVENTS ? residual / independent : NAN;
}

/* Sets each row's dispersion in periods of this length. False if those are too few. */
static bool measure(Tally *tally, double length, int32_t *last_event, double *dispersions) {
  const double most_concentration = 0.4; /* of a graph in its periods: about three of equal size */
  int64_t rows = ps_shape_order(tally->history->shape), events = ps_history_count(tally->history);
  memset(tally->activities, 0, (size_t)rows * sizeof(Activity));
  memset(last_event, 0, (size_t)rows * sizeof(int32_t));
  memset(tally->shares, 0, sizeof tally->shares);
  for (int64_t first = 0, end = 0; first < events; first = end) {
    double shares[2] = {0},
           period = ps_period_of(ps_history_time(tally->history, tally->order[first]), length);
    while (end < events &&
           ps_period_of(ps_history_time(tally->history, tally->order[end]), length) == period)
      add_event(tally, end++, shares, last_event);
    close_period(tally, first, end, shares);
  }
  for (int64_t row = 0; row < rows; row++)
    dispersions[row] = dispersion_of(tally, &tally->activities[row]);
  return fmax(tally->shares[0][0], tally->shares[1][1]) <= most_concentration;
}

/* The mean of `coarse` over that of `fine`, which is all ones if NULL. It is 0 unless it is clearly
 * above 1. The bound is wide because vertices share their events. */
static double clear_excess(const double *coarse, const double *fine, int64_t rows) {
  const double least_excess = 1.25, deviations = 5, least_vertices = 5;
  double count = 0, base = 0, sum = 0, squares = 0;
  for (int64_t row = 0; row < rows; row++) {
    double own = fine ? fine[row] : 1, difference = coarse[row] - own;
    if (!isfinite(difference)) continue;
    count++;
    base += own;
    sum += difference;
    squares += difference * difference;
  }
  bool clear = count >= least_vertices && base + sum > least_excess * base &&
               sum > deviations * sqrt(fmax(0, squares - sum * sum / count));
  return clear ? 1 + sum / base : 0;
}

/* `room` holds three numbers a row. */
static void climb(Tally *tally, double length, int32_t *last_event, double *room,
                  PsBursts *bursts) {
  static const double lengths[] = {PS_HOUR, PS_DAY, PS_WEEK, PS_FOUR_WEEKS};
  int64_t rows = ps_shape_order(tally->history->shape);
  double *own = length == PS_BY_EVENT ? NULL : room, *previous = own;
  if (own && !measure(tally, length, last_event, own)) return;
  for (int k = 0; k < 4; k++) {
    double *next = room + (1 + k % 2) * rows;
    if (lengths[k] <= length) continue;
    if (!measure(tally, lengths[k], last_event, next)) return;
    double excess = clear_excess(next, own, rows);
    /* Longer periods are advised while they take in more of the bursts, up to a week. */
    if (excess > 0 &&
        (bursts->length == 0 || (lengths[k] <= PS_WEEK && clear_excess(next, previous, rows) > 0)))
      *bursts = (PsBursts){lengths[k], excess};
    previous = next;
  }
}

PsStatus ps_bursts_find(const PsHistory *history, double length, PsBursts *bursts) {
  int64_t rows = ps_shape_order(history->shape), events = ps_history_count(history), count = 0;
  int32_t *hours = ps_alloc(events, sizeof(int32_t)), *last_event = ps_alloc(rows, sizeof(int32_t)),
          *order = NULL;
  double *room = ps_alloc(3 * rows, sizeof(double));
  Tally tally = {history,
                 .totals = {(double)history->sides[0].count, (double)history->sides[1].count},
                 .activities = ps_alloc(rows, sizeof(Activity))};
  *bursts = (PsBursts){0};
  PsStatus status = hours && last_event && room && tally.activities
                        ? ps_history_periods(history, PS_HOUR, hours, &count)
                        : PS_NO_MEMORY;
  if (status == PS_OK && !(tally.order = order = ps_order_by_key(hours, events, count)))
    status = PS_NO_MEMORY;
  if (status == PS_OK) climb(&tally, length, last_event, room, bursts);
  free(hours);
  free(last_event);
  free(order);
  free(room);
  free(tally.activities);
  return status;
}
