#include "series/series.h"

#include "series/local-verdict.h"

#include <stdlib.h>

void ps_series_clear(PsSeries *series) {
  for (int k = 0; k < series->count; k++) ps_verdict_clear(&series->changes[k].verdict);
  for (int k = 0; k < series->odd_count; k++) ps_verdict_clear(&series->odd[k].verdict);
  free(series->changes);
  free(series->odd);
  free(series->steps);
  *series = (PsSeries){0};
}

typedef struct {
  const PsContext *context;
  const PsStudy *study;
  PsPath path;
  PsFound found;
  PsCalendar calendar; /* of all the units */
  PsEvent *events;     /* of each unit */
  PsFilter filter;
  double *noise; /* of each unit (edge-noise.h) */
} Report;

/* The path's filter as one on the units, among which it skips the odd ones. */
static PsStatus filter_units(const PsPath *path, int units, PsFilter *filter) {
  int order = path->filter.order;
  if (order == 0) return PS_OK;
  for (int t = order; t < path->calendar.count; t++)
    filter->length = (int)ps_max(filter->length, 1 + path->unit[t] - path->unit[t - order]);
  if (!(filter->taps = ps_alloc_zero((int64_t)units * filter->length, sizeof(double))))
    return PS_NO_MEMORY;
  for (int t = order; t < path->calendar.count; t++)
    for (int lag = 0; lag <= order; lag++)
      filter->taps[(int64_t)path->unit[t] * filter->length + path->unit[t] - path->unit[t - lag]] =
          path->filter.taps[lag];
  return PS_OK;
}

/* The anchored test on periods of the path. The phases of a rhythm are its blocks. */
static PsStatus compare_stretches(const Report *report, int first, int period, int end,
                                  PsVerdict *verdict) {
  const PsCalendar *calendar = &report->path.calendar;
  int count = end - first, blocks = 0;
  int32_t *group = ps_alloc_zero(2 * (int64_t)count + calendar->cycle, sizeof(int32_t));
  if (!group) return PS_NO_MEMORY;
  int32_t *block = group + count, *number = block + count; /* of each phase, from 1 */
  for (int k = 0; k < count; k++) {
    int phase = ps_phase(calendar, first + k);
    if (number[phase] == 0) number[phase] = ++blocks;
    block[k] = number[phase] - 1;
    group[k] = first + k >= period;
  }
  PsStatus status =
      ps_test_anchored(report->context, report->study,
                       &(PsSelection){report->path.unit + first, count, report->filter},
                       &(PsDesign){count, 2, group, blocks, blocks > 1 ? block : NULL}, verdict);
  free(group);
  return status;
}

/* Where the periods are independent, the cuts of the scan rank first. Otherwise the sudden shifts
 * do, as the scan ran between them. Those rank by the length of their steps. */
static bool ranks_before(const Report *report, const PsCut *a, const PsCut *b) {
  const double *excess = report->found.excess;
  const int32_t *unit = report->path.unit;
  if (isinf(a->strength) != isinf(b->strength))
    return (bool)isinf(a->strength) == report->found.course.dependent;
  double x = isinf(a->strength) ? excess[unit[a->period]] : a->strength,
         y = isinf(b->strength) ? excess[unit[b->period]] : b->strength;
  return x != y ? x > y : a < b;
}

static PsStatus describe_change(const Report *report, int index, PsChange *change) {
  const PsPath *path = &report->path;
  const PsCuts *cuts = &report->found.cuts;
  const PsCut *cut = &cuts->cuts[index];
  int start = ps_stretch_start(path, cuts, index), first = start + path->filter.order,
      end = ps_stretch_start(path, cuts, index + 2), unit = path->unit[cut->period];
  *change = (PsChange){{unit, cut->adjusted, cut->strength},
                       1,
                       index > 0 ? path->unit[start] : 0,
                       index + 1 < cuts->count ? path->unit[end] : report->calendar.count,
                       unit - 1,
                       unit};
  for (const PsCut *other = cuts->cuts; other < cuts->cuts + cuts->count; other++)
    change->rank += ranks_before(report, other, cut);
  PS_TRY(ps_verdict_init(&change->verdict, report->study->units->shape.vertices,
                         report->study->replicates));
  change->verdict.p_value = cut->adjusted;
  bool short_side = ps_min(cut->period - first, end - cut->period) <
                    ps_max(PS_SHORTEST_PART, path->calendar.cycle);
  if (isinf(cut->strength) && (report->found.course.sudden_only || short_side))
    return ps_local_verdict(report->context, report->study, &report->calendar, report->events,
                            report->noise, unit, &change->verdict);
  change->first_compared = path->unit[first];
  change->last_compared = path->unit[end - 1];
  return compare_stretches(report, first, cut->period, end, &change->verdict);
}

static bool is_partial(PsTimeline timeline, int count, int t) {
  if (!timeline.open_ends || (t > 0 && t < count - 1)) return false;
  return ps_graph_entries(&timeline.graphs[t].graph) <
         ps_graph_entries(&timeline.graphs[t == 0 ? 1 : t - 1].graph);
}

static PsStatus describe(Report *report, PsTimeline timeline, PsSeries *series) {
  const PsCuts *cuts = &report->found.cuts;
  int count = report->calendar.count;
  series->changes = ps_alloc_zero(cuts->count, sizeof(PsChange));
  series->odd = ps_alloc_zero(count - report->path.calendar.count, sizeof(PsOddPeriod));
  if (!series->changes || !series->odd || !(report->events = ps_alloc(count, sizeof(PsEvent))))
    return PS_NO_MEMORY;
  for (int t = 0; t < count; t++) report->events[t] = PS_ODD;
  for (int t = 0; t < report->path.calendar.count; t++)
    report->events[report->path.unit[t]] = PS_USUAL;
  for (int k = 0; k < cuts->count; k++)
    report->events[report->path.unit[cuts->cuts[k].period]] = PS_SHIFT;
  PS_TRY(filter_units(&report->path, count, &report->filter));
  for (int k = 0; k < cuts->count; k++)
    PS_TRY(describe_change(report, k, &series->changes[series->count++]));
  for (int t = 0; t < count; t++) {
    if (report->events[t] != PS_ODD) continue;
    PsOddPeriod *odd = &series->odd[series->odd_count++];
    *odd = (PsOddPeriod){t, is_partial(timeline, count, t)};
    PS_TRY(ps_verdict_init(&odd->verdict, report->study->units->shape.vertices, 0));
    odd->verdict.p_value = report->found.odd_p[t];
    if (!odd->partial)
      PS_TRY(ps_local_verdict(report->context, report->study, &report->calendar, report->events,
                              report->noise, t, &odd->verdict));
  }
  return PS_OK;
}

PsStatus ps_track(const PsContext *context, const PsStudy *study, PsTimeline timeline,
                  PsSeriesOptions options, PsSeries *series) {
  Report report = {context, study};
  const PsFound *found = &report.found;
  double *steps = ps_alloc(study->units->count, sizeof(double));
  PsStatus status =
      steps ? ps_path_init(&report.path, context, study, timeline.graphs, timeline.place, steps)
            : PS_NO_MEMORY;
  if (!(report.noise = ps_alloc(study->units->count, sizeof(double)))) status = PS_NO_MEMORY;
  for (int t = 0; status == PS_OK && t < study->units->count; t++)
    report.noise[t] = report.path.edges[t].noise;
  if (status == PS_OK) status = ps_series_search(context, &report.path, options, &report.found);
  *series = (PsSeries){found->cuts.p_value, found->course, steps};
  report.calendar = (PsCalendar){(int)study->units->count, timeline.place,
                                 report.path.calendar.usual_gap, found->course.rhythm.cycle};
  if (status == PS_OK) status = describe(&report, timeline, series);
  ps_path_clear(&report.path);
  ps_found_clear(&report.found);
  free(report.events);
  free(report.noise);
  free(report.filter.taps);
  return status;
}
