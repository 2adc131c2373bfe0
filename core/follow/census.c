#include "follow/census.h"

#include <stdlib.h>

void ps_census_clear(PsCensus *census) {
  free(census->counts);
  free(census->volumes);
  *census = (PsCensus){0};
}

PsStepTies ps_step_ties(const PsTimelines *lines, PsLabels labels, PsRowTimeline line, int step) {
  PsShape shape = lines->periods.shape;
  int period = line.period_of[step];
  PsStepTies ties = {ps_label(labels, ps_row_vertex(shape, line.row), period)};
  for (int64_t entry = line.first_entry[step]; entry < line.first_entry[step + 1]; entry++) {
    int32_t other = ps_label(labels, ps_row_vertex(shape, lines->targets[entry]), period);
    double bond = ps_tie_bond(lines, entry);
    ties.strength += bond;
    ties.within += (other == ties.group) * bond;
  }
  return ties;
}

static void count_ties(const PsTimelines *lines, PsLabels labels, PsRowTimeline line, int step,
                       PsCensus *census) {
  int period = line.period_of[step], side = ps_row_side(census->shape, line.row);
  PsStepTies ties = ps_step_ties(lines, labels, line, step);
  if (side == 0) census->volumes[period] += ties.strength;
  if (ties.group == PS_NO_GROUP) return;
  ps_group_count(census, period, ties.group)->within += ties.within / 2;
  ps_group_count(census, period, ties.group)->volume[side] += ties.strength;
}

static void count_members(PsLabels labels, int32_t vertex, PsCensus *census) {
  int32_t before = PS_NO_GROUP;
  for (int period = 0; period < labels.periods; period++) {
    int32_t own = ps_label(labels, vertex, period);
    if (own != PS_NO_GROUP) {
      ps_group_count(census, period, own)->size++;
      ps_group_count(census, period, own)->entered += before != own && before != PS_NO_GROUP;
    }
    before = own;
  }
}

PsStatus ps_take_census(const PsTimelines *lines, PsLabels labels, int first, int end,
                        PsCensus *census) {
  PsShape shape = lines->periods.shape;
  int periods = lines->periods.count;
  *census = (PsCensus){shape, labels.groups,
                       ps_alloc_zero((int64_t)periods * labels.groups, sizeof(PsGroupCount)),
                       ps_alloc_zero(periods, sizeof(double))};
  if (!census->counts || !census->volumes) return PS_NO_MEMORY;
  for (int64_t row = 0; row < lines->rows; row++) {
    PsRowTimeline line = ps_timeline(lines, row);
    for (int step = ps_step_at(line, first), stop = ps_step_at(line, end); step < stop; step++)
      count_ties(lines, labels, line, step, census);
  }
  for (int32_t v = 0; labels.periods > 1 && v < shape.vertices; v++)
    count_members(labels, v, census);
  return PS_OK;
}

PsInwardness ps_inwardness(const PsCensus *census, int32_t group, int first, int end) {
  int other = ps_other_side(census->shape, 0);
  PsInwardness sum = {0};
  for (int period = first; period < end; period++) {
    const PsGroupCount *own = ps_group_count(census, period, group);
    sum.total += (own->volume[0] + own->volume[1]) / 2;
    sum.within += own->within;
    if (own->volume[0] > 0)
      sum.expected += own->volume[0] * own->volume[other] / census->volumes[period] / (2 - other);
  }
  return sum;
}

static double log_odds(double part, double whole, double unit) {
  return log((part + unit / 2) / (fmax(0, whole - part) + unit / 2));
}

double ps_affinity(PsInwardness ties, double unit) {
  return log_odds(ties.within, ties.total, unit) - log_odds(ties.expected, ties.total, unit);
}

double ps_affinity_gain(PsInwardness ties, double affinity) {
  if (!(ties.total > 0)) return 0;
  double share = fmin(1, ties.expected / ties.total);
  return ties.within * affinity - ties.total * log(1 - share + share * exp(affinity));
}
