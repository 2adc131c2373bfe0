#include "units/history.h"

#include "base/sort.h"

#include <stdlib.h>

void ps_history_clear(PsHistory *history) {
  for (int side = 0; side < 2; side++) ps_events_clear(&history->sides[side]);
}

void ps_assignment_clear(PsAssignment *assignment) {
  free(assignment->unit);
  free(assignment->weight);
  free(assignment->group);
  *assignment = (PsAssignment){0};
}

/* Ranks the distinct `values`, which are integers in [least, least + range), through a table with
 * one entry for each integer. */
static PsStatus rank_by_table(const double *values, int64_t count, double least, int64_t range,
                              int32_t *ranks, int64_t *distinct) {
  int32_t *table = ps_alloc_zero(range, sizeof(int32_t));
  if (!table) return PS_NO_MEMORY;
  for (int64_t k = 0; k < count; k++) table[(int64_t)(values[k] - least)] = 1;
  for (int64_t k = 0; k < range; k++)
    if (table[k] > 0) table[k] = (int32_t)(*distinct)++;
  for (int64_t k = 0; k < count; k++) ranks[k] = table[(int64_t)(values[k] - least)];
  free(table);
  return PS_OK;
}

static PsStatus rank_by_sorting(const double *values, int64_t count, int32_t *ranks,
                                int64_t *distinct) {
  double *sorted = ps_alloc(count, sizeof(double));
  if (!sorted) return PS_NO_MEMORY;
  ps_sort(memcpy(sorted, values, (size_t)count * sizeof(double)), count);
  for (int64_t k = 0; k < count; k++)
    if (k == 0 || sorted[k] != sorted[*distinct - 1]) sorted[(*distinct)++] = sorted[k];
  for (int64_t k = 0; k < count; k++)
    ranks[k] = (int32_t)ps_count_below(sorted, *distinct, values[k]);
  free(sorted);
  return PS_OK;
}

PsStatus ps_history_periods(const PsHistory *history, double length, int32_t *periods,
                            int64_t *count) {
  int64_t events = ps_history_count(history);
  double *values = ps_alloc(events, sizeof(double)), least = INFINITY, most = -INFINITY;
  if (!values) return PS_NO_MEMORY;
  for (int64_t event = 0; event < events; event++) {
    values[event] = ps_period_of(ps_history_time(history, event), length);
    least = values[event] < least ? values[event] : least;
    most = values[event] > most ? values[event] : most;
  }
  *count = 0;
  PsStatus status =
      events > 0 && most - least < (double)events
          ? rank_by_table(values, events, least, (int64_t)(most - least) + 1, periods, count)
          : rank_by_sorting(values, events, periods, count);
  free(values);
  return status;
}

/* Sets each event's weight, and its volume: the weight on all its pairs. */
static PsStatus weigh_events(const PsHistory *history, double *weights, double *volumes) {
  int32_t vertices = history->shape.vertices;
  int64_t *last_event = ps_alloc_zero(vertices, sizeof(int64_t)); /* of each vertex, plus 1 */
  if (!last_event) return PS_NO_MEMORY;
  for (int64_t event = 0; event < ps_history_count(history); event++) {
    const PsEvents *events = &history->sides[ps_history_side(history, event)];
    int64_t own = ps_history_own(history, event);
    double size = (double)ps_event_size(events, own), distinct = 0, strength = 0;
    for (int64_t at = events->starts[own]; events->as_edges && at < events->starts[own + 1]; at++) {
      distinct += last_event[events->members[at] % vertices] != event + 1;
      last_event[events->members[at] % vertices] = event + 1;
      strength += fabs(ps_event_weight_at(events, at));
    }
    weights[event] = events->as_edges ? distinct / size : 1 / (size - 1);
    volumes[event] = (events->as_edges ? weights[event] * strength : size) / 2;
  }
  free(last_event);
  return PS_OK;
}

static PsStatus shuffle_between_sides(const PsHistory *history, PsAssignment *assignment) {
  int64_t units = assignment->design.units;
  if (!(assignment->group = ps_alloc(units, sizeof(int32_t)))) return PS_NO_MEMORY;
  for (int64_t event = 0; event < ps_history_count(history); event++)
    assignment->group[assignment->unit[event]] = ps_history_side(history, event);
  assignment->design = (PsDesign){units, 2, assignment->group, 1, NULL};
  return PS_OK;
}

static void thin_larger(const PsHistory *history, uint64_t seed, PsAssignment *assignment) {
  int larger = history->sides[1].count > history->sides[0].count;
  int64_t wanted = history->sides[!larger].count, left = history->sides[larger].count;
  PsRandom random = {ps_derive(seed, PS_STREAM_THINNING)};
  for (int64_t event = 0; event < ps_history_count(history); event++) {
    if (ps_history_side(history, event) != larger) continue;
    bool kept = ps_random_unit(&random) * (double)left-- < (double)wanted;
    wanted -= kept;
    assignment->thinned += !kept;
    if (!kept) assignment->unit[event] = -1;
  }
}

/* For graphs that cover different times. Each graph's part of each period becomes a unit of its
 * own. parts[2 * period + graph] is the volume of that part. */
static PsStatus separate_periods(const PsHistory *history, const double *parts, bool scaled,
                                 PsAssignment *assignment) {
  int64_t count = 2 * assignment->design.units, units = 0;
  int32_t *unit_of = ps_alloc(count, sizeof(int32_t));
  if (!unit_of) return PS_NO_MEMORY;
  double total = 0;
  for (int64_t part = 0; part < count; part++) {
    unit_of[part] = (int32_t)units;
    units += parts[part] > 0;
    total += parts[part];
  }
  for (int64_t event = 0; event < ps_history_count(history); event++) {
    int64_t part = 2 * (int64_t)assignment->unit[event] + ps_history_side(history, event);
    assignment->unit[event] = unit_of[part];
    if (scaled) assignment->weight[event] *= total / (double)units / parts[part];
  }
  free(unit_of);
  assignment->design.units = units;
  return shuffle_between_sides(history, assignment);
}

static PsStatus assign_periods(const PsHistory *history, double length, const double *volumes,
                               bool scaled, uint64_t seed, PsAssignment *assignment) {
  /* Two consecutive time spans can share the one period in which they meet. The graphs count as
   * covering the same times only if they share more than that, and also more than a tenth of the
   * periods of the graph that has fewer. */
  enum { BORDERS = 1, ONE_SHARED_IN = 10 };
  PS_TRY(ps_history_periods(history, length, assignment->unit, &assignment->design.units));
  int64_t periods = assignment->design.units, shared = 0, *units_of = assignment->units_of;
  double *parts = ps_alloc_zero(2 * periods, sizeof(double));
  if (!parts) return PS_NO_MEMORY;
  for (int64_t event = 0; event < ps_history_count(history); event++)
    parts[2 * (int64_t)assignment->unit[event] + ps_history_side(history, event)] += volumes[event];
  for (int64_t period = 0; period < periods; period++) {
    for (int side = 0; side < 2; side++) units_of[side] += parts[2 * period + side] > 0;
    shared += parts[2 * period] > 0 && parts[2 * period + 1] > 0;
  }
  assignment->paired =
      shared > BORDERS && ONE_SHARED_IN * shared > ps_min(units_of[0], units_of[1]);
  if (assignment->paired && scaled) thin_larger(history, seed, assignment);
  PsStatus status =
      assignment->paired ? PS_OK : separate_periods(history, parts, scaled, assignment);
  free(parts);
  return status;
}

static PsStatus assign_events(const PsHistory *history, bool scaled, PsAssignment *assignment) {
  assignment->design.units = ps_history_count(history);
  for (int64_t event = 0; event < assignment->design.units; event++)
    assignment->unit[event] = (int32_t)event;
  for (int side = 0; side < 2; side++) assignment->units_of[side] = history->sides[side].count;
  return scaled ? shuffle_between_sides(history, assignment) : PS_OK;
}

PsStatus ps_assign_units(const PsHistory *history, double length, bool scaled, uint64_t seed,
                         PsAssignment *assignment) {
  int64_t events = ps_history_count(history);
  *assignment = (PsAssignment){0};
  if (events >= INT32_MAX) return PS_TOO_MANY_EVENTS;
  *assignment = (PsAssignment){ps_alloc(events, sizeof(int32_t)), ps_alloc(events, sizeof(double))};
  double *volumes = ps_alloc(events, sizeof(double));
  PsStatus status = assignment->unit && assignment->weight && volumes
                        ? weigh_events(history, assignment->weight, volumes)
                        : PS_NO_MEMORY;
  if (status == PS_OK)
    status = length == PS_BY_EVENT
                 ? assign_events(history, scaled, assignment)
                 : assign_periods(history, length, volumes, scaled, seed, assignment);
  free(volumes);
  return status;
}
