#include "compare/bursts.h"

#include <stdlib.h>
#include <string.h>

/* A vertex's activity in a period is the share of all the first graph's events that involve it in
 * that period, minus the same share for the second graph. Its expected activity follows from the
 * graphs' volumes in the period. The variance about that expectation is compared with the variance
 * that independent events would give. Bursts raise the ratio above 1. A sample of the vertices is
 * enough to estimate it. */

enum {
  ENOUGH_EVENTS = 10, /* a vertex with fewer events is not sampled */
  MOST_VERTICES = 2000,
};

typedef struct {
  double time;
  double shares[2]; /* of each graph's events */
} Period;

/* One vertex's membership of one event. */
typedef struct {
  int32_t vertex; /* among those sampled */
  int32_t hour;
  bool side;
} Visit;

typedef struct {
  double totals[2]; /* events in each graph */
  int64_t hour_count, vertices, visit_count;
  Period *hours, *periods;
  int32_t *period_of; /* each hour */
  Visit *visits;      /* hour by hour */
} Tally;

typedef struct {
  int32_t period;
  double now;      /* the activity in that period */
  double squares;  /* of the activity, summed over the periods */
  double along[2]; /* the activity times each graph's share, likewise */
  double count[2]; /* of its events in each graph */
} Activity;

/* Samples the rows that have enough events. Sets numbers[row], which must start at 0, to the row's
 * index in the sample, or to -1. Returns an upper bound on the number of visits. */
static int64_t sample_vertices(const PsHistory *history, int32_t *numbers, Tally *tally) {
  int64_t rows = ps_shape_order(history->shape), active = 0, visits = 0;
  for (const PsEvents *events = history->sides; events < history->sides + 2; events++)
    for (int64_t at = 0; at < events->starts[events->count]; at++) numbers[events->members[at]]++;
  for (int64_t row = 0; row < rows; row++) active += numbers[row] >= ENOUGH_EVENTS;
  int64_t step = ps_max(1, ps_ceil_div(active, MOST_VERTICES));
  for (int64_t row = 0; row < rows; row++) {
    bool taken = numbers[row] >= ENOUGH_EVENTS && --active % step == 0;
    visits += taken ? numbers[row] : 0;
    numbers[row] = taken ? (int32_t)tally->vertices++ : -1;
  }
  return visits;
}

static int compare_visits(const void *a, const void *b) {
  return ((const Visit *)a)->hour - ((const Visit *)b)->hour;
}

static void list_visits(const PsHistory *history, const int32_t *hour_of, const int32_t *numbers,
                        Tally *tally) {
  /* Each vertex's last event, plus 1. A vertex in several edges of one event counts once. */
  int64_t last_event[MOST_VERTICES] = {0};
  for (int64_t event = 0; event < ps_history_count(history); event++) {
    int side = ps_history_side(history, event);
    const PsEvents *events = &history->sides[side];
    int64_t own = ps_history_own(history, event);
    tally->hours[hour_of[event]].time = events->times[own];
    tally->hours[hour_of[event]].shares[side] += 1 / tally->totals[side];
    for (int64_t at = events->starts[own]; at < events->starts[own + 1]; at++) {
      int32_t vertex = numbers[events->members[at]];
      if (vertex < 0 || last_event[vertex] == event + 1) continue;
      last_event[vertex] = event + 1;
      tally->visits[tally->visit_count++] = (Visit){vertex, hour_of[event], side == 1};
    }
  }
  qsort(tally->visits, (size_t)tally->visit_count, sizeof(Visit), compare_visits);
}

/* Gathers the hours in periods, and sums the products of the graphs' shares over those. */
static void gather_hours(Tally *tally, double length, double products[2][2]) {
  int32_t count = 0;
  for (int64_t hour = 0; hour < tally->hour_count; hour++) {
    double own = ps_period_of(tally->hours[hour].time, length);
    if (count == 0 || tally->periods[count - 1].time != own)
      tally->periods[count++] = (Period){own};
    tally->period_of[hour] = count - 1;
    for (int side = 0; side < 2; side++)
      tally->periods[count - 1].shares[side] += tally->hours[hour].shares[side];
  }
  for (const Period *period = tally->periods; period < tally->periods + count; period++)
    for (int k = 0; k < 4; k++)
      products[k / 2][k % 2] += period->shares[k / 2] * period->shares[k % 2];
}

static void add_visit(const Tally *tally, Visit visit, Activity *activity) {
  int32_t period = tally->period_of[visit.hour];
  double step = (visit.side ? -1 : 1) / tally->totals[visit.side],
         before = activity->period == period ? activity->now : 0;
  activity->period = period;
  activity->now = before + step;
  activity->squares += step * (2 * before + step);
  activity->count[visit.side]++;
  for (int side = 0; side < 2; side++)
    activity->along[side] += step * tally->periods[period].shares[side];
}

/* For periods of this length, sets each vertex's ratio of the observed variance to that of
 * independent events. Returns false if a graph's events lie in too few periods. */
static bool measure(Tally *tally, double length, Activity *activities, double *ratios) {
  /* A limit on the sum of a graph's squared shares, which takes about three equal periods to
   * meet. */
  const double most_concentration = 0.4;
  double products[2][2] = {0};
  gather_hours(tally, length, products);
  if (fmax(products[0][0], products[1][1]) > most_concentration) return false;
  memset(activities, 0, (size_t)tally->vertices * sizeof(Activity));
  for (const Visit *visit = tally->visits; visit < tally->visits + tally->visit_count; visit++)
    add_visit(tally, *visit, &activities[visit->vertex]);
  for (const Activity *own = activities; own < activities + tally->vertices; own++) {
    double rates[2] = {own->count[0] / tally->totals[0], -own->count[1] / tally->totals[1]},
           residual = own->squares, independent = 0;
    for (int side = 0; side < 2; side++) {
      residual += rates[side] * (rates[0] * products[side][0] + rates[1] * products[side][1] -
                                 2 * own->along[side]);
      independent += fabs(rates[side]) / tally->totals[side] * (1 - products[side][side]);
    }
    *ratios++ = residual / independent;
  }
  return true;
}

/* The mean of the variance ratios `coarse` divided by the mean of `fine`, which is all ones if
 * NULL. Returns 0 unless that is clearly above 1. Many standard errors are required, because
 * vertices share events and so are not independent. */
static double clear_excess(const double *coarse, const double *fine, int64_t vertices) {
  const double least_excess = 1.25, deviations = 5, least_vertices = 5;
  double count = (double)vertices, base = 0, sum = 0, squares = 0;
  for (int64_t k = 0; k < vertices; k++) {
    double own = fine ? fine[k] : 1, difference = coarse[k] - own;
    base += own;
    sum += difference;
    squares += difference * difference;
  }
  bool clear = count >= least_vertices && base + sum > least_excess * base &&
               sum > deviations * sqrt(fmax(0, squares - sum * sum / count));
  return clear ? 1 + sum / base : 0;
}

static void climb(Tally *tally, double length, Activity *activities, PsBursts *bursts) {
  static const double lengths[] = {PS_HOUR, PS_DAY, PS_WEEK, PS_FOUR_WEEKS};
  double room[3][MOST_VERTICES], *own = length == PS_BY_EVENT ? NULL : room[2], *previous = own;
  if (own && !measure(tally, length, activities, own)) return;
  for (int k = 0; k < 4; k++) {
    double *next = room[k % 2];
    if (lengths[k] <= length) continue;
    if (!measure(tally, lengths[k], activities, next)) return;
    double excess = clear_excess(next, own, tally->vertices);
    /* Advise the shortest period that shows an excess. Move on to a longer one, up to a week, if
     * that shows a clear excess over the length before it. */
    if (excess > 0 && (bursts->length == 0 || (lengths[k] <= PS_WEEK &&
                                               clear_excess(next, previous, tally->vertices) > 0)))
      *bursts = (PsBursts){lengths[k], excess};
    previous = next;
  }
}

static PsStatus find(const PsHistory *history, double length, int32_t *hour_of, int32_t *numbers,
                     Tally *tally, PsBursts *bursts) {
  PS_TRY(ps_history_periods(history, PS_HOUR, hour_of, &tally->hour_count));
  tally->hours = ps_alloc_zero(2 * tally->hour_count, sizeof(Period));
  tally->period_of = ps_alloc(tally->hour_count, sizeof(int32_t));
  tally->visits = ps_alloc(sample_vertices(history, numbers, tally), sizeof(Visit));
  if (!tally->hours || !tally->period_of || !tally->visits) return PS_NO_MEMORY;
  Activity *activities = ps_alloc(tally->vertices, sizeof(Activity));
  if (!activities) return PS_NO_MEMORY;
  tally->periods = tally->hours + tally->hour_count;
  list_visits(history, hour_of, numbers, tally);
  climb(tally, length, activities, bursts);
  free(activities);
  return PS_OK;
}

PsStatus ps_bursts_find(const PsHistory *history, double length, PsBursts *bursts) {
  int32_t *hour_of = ps_alloc(ps_history_count(history), sizeof(int32_t)),
          *numbers = ps_alloc_zero(ps_shape_order(history->shape), sizeof(int32_t));
  Tally tally = {{(double)history->sides[0].count, (double)history->sides[1].count}};
  *bursts = (PsBursts){0};
  PsStatus status =
      hour_of && numbers ? find(history, length, hour_of, numbers, &tally, bursts) : PS_NO_MEMORY;
  free(hour_of);
  free(numbers);
  free(tally.hours);
  free(tally.period_of);
  free(tally.visits);
  return status;
}
