/* The events of two graphs, and how they are gathered into units.
 *
 * An event of k members weighs 1 / (k - 1) on each of its pairs, so that it counts once for each
 * member, and a few large events do not drown the rest. An event given as m edges on k vertices
 * weighs k / 2m on each, which is the same if it has all pairs. */
#pragma once

#include "graph/events.h"
#include "graph/shape.h"
#include "units/exchange.h"

/* Members are rows of the shape. Events are numbered through the first graph and then the second.
 */
typedef struct {
  PsShape shape;
  PsEvents sides[2];
} PsHistory;

/* Lengths of periods, in seconds. Weeks begin on Monday, and days at midnight UTC. */
enum { PS_BY_EVENT = 0, PS_HOUR = 3600, PS_DAY = 24 * PS_HOUR, PS_WEEK = 7 * PS_DAY };

/* The number of the period that holds a time. */
static inline double ps_period_of(double time, double length) {
  const double first_monday = 4.0 * PS_DAY; /* 5 January 1970 */
  return floor((time - first_monday) / length);
}

static inline int64_t ps_history_count(const PsHistory *history) {
  return history->sides[0].count + history->sides[1].count;
}

static inline int ps_history_side(const PsHistory *history, int64_t event) {
  return event >= history->sides[0].count;
}

/* The number of an event within its own graph. */
static inline int64_t ps_history_own(const PsHistory *history, int64_t event) {
  return event - (ps_history_side(history, event) ? history->sides[0].count : 0);
}

static inline double ps_history_time(const PsHistory *history, int64_t event) {
  return history->sides[ps_history_side(history, event)].times[ps_history_own(history, event)];
}

void ps_history_clear(PsHistory *history);

/* Sets each event's period, numbered in order among the `count` that have an event. */
PsStatus ps_history_periods(const PsHistory *history, double length, int32_t *periods,
                            int64_t *count);

/* The unit and the weight of each event, and what may be exchanged.
 *
 * Single events go to either graph by a fair coin, which tests equal rates. Under `scaled` they
 * are shuffled between the graphs, whose counts stay as they are; that tests an equal mix.
 *
 * If the graphs cover different times, their periods are shuffled, each scaled to one volume under
 * `scaled`. If they cover the same times they are paired: a coin exchanges the two graphs' parts of
 * a period. Those parts are not exchangeable at unequal volumes, so under `scaled` the events of
 * the larger graph are first thinned. */
typedef struct {
  int32_t *unit;  /* negative for an event that is left out */
  double *weight; /* on each of its pairs */
  int32_t *group; /* what the design points to */
  PsDesign design;
  int64_t units_of[2]; /* in which each graph has an event */
  bool paired;
  int64_t thinned; /* events left out */
} PsAssignment;

/* `length` is that of a period, or PS_BY_EVENT. Clear the assignment, whatever the status. */
PsStatus ps_assign_units(const PsHistory *history, double length, bool scaled, uint64_t seed,
                         PsAssignment *assignment);
void ps_assignment_clear(PsAssignment *assignment);
