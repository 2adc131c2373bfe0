/* The events of two graphs, and how they are gathered into units.
 *
 * An event of k members puts the weight 1 / (k - 1) on each of its pairs. It then adds 1 to each
 * member's strength, so a few large events do not outweigh the rest. An event given as m edges on k
 * vertices puts k / (2m) on each edge. The two rules agree if those edges are all the pairs. */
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

/* The unit and the weight of each event, and which exchanges the null hypothesis allows. There are
 * three cases. `scaled` is the argument of ps_assign_units that allows the graphs to differ in
 * volume.
 *
 * 1. Each event is a unit. A fair coin assigns it to either graph, which tests for equal rates.
 *    With `scaled`, the events are instead permuted between the graphs, which keep their counts.
 *    That tests for equal proportions.
 *
 * 2. Periods are units, and the graphs cover different times. The periods are permuted between the
 *    graphs. With `scaled`, each period is first scaled to the same volume.
 *
 * 3. Periods are units, and the graphs cover the same times (`paired`). A coin swaps the two
 *    graphs' parts of each period. Those parts are not exchangeable if the volumes differ. So with
 *    `scaled`, random events of the larger graph are first dropped, until the counts are equal. */
typedef struct {
  int32_t *unit;  /* negative for an event that is left out */
  double *weight; /* on each of its pairs */
  int32_t *group; /* the array behind `design.group` */
  PsDesign design;
  int64_t units_of[2]; /* for each graph, the units in which it has an event */
  bool paired;
  int64_t thinned; /* events left out */
} PsAssignment;

/* `length` is that of a period, or PS_BY_EVENT. Clear the assignment, whatever the status. */
PsStatus ps_assign_units(const PsHistory *history, double length, bool scaled, uint64_t seed,
                         PsAssignment *assignment);
void ps_assignment_clear(PsAssignment *assignment);
