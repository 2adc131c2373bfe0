#include "series/blatant.h"

#include <stdlib.h>

double ps_length_p(PsSteps steps, const bool *usable, int period, bool thinned) {
  steps.statistic.discount = thinned ? steps.allowed[period] : 0;
  /* A few changed pairs cannot give a small p-value, or a step that varies little. */
  double changed = steps.changed[period],
         p = ps_outlier_p(steps.statistic, usable, period, 1 / sqrt(fmax(1, changed)));
  return fmin(1, fmax(p, exp2(-changed)) * (steps.tested + 2));
}

/* Both sides count, so that a lasting rise makes no long step. */
static bool is_long(PsStatistic steps, int t) {
  enum { REACH = 4 };
  int count = steps.calendar->count;
  double sides[] = {NAN, NAN};
  for (int s = (int)ps_max(1, t - REACH); s <= t + REACH && s < count; s++)
    if (s != t) sides[s > t] = fmin(sides[s > t], steps.values[s]);
  /* Next to an end, the one step on that side may belong to the same odd period. */
  if (t == 2) sides[0] = NAN;
  if (t == count - 2) sides[1] = NAN;
  return t < count && steps.values[t] > fmax(sides[0], sides[1]) + M_LN2;
}

static bool comes_back(const PsPath *path, int t) {
  return ps_path_square_distance(path, t - 1, t + 1) <
         fmin(ps_path_square_distance(path, t - 1, t), ps_path_square_distance(path, t, t + 1));
}

static void nominate(const PsPath *path, PsStatistic steps, PsEvent *events) {
  int last = path->calendar.count - 1;
  for (int t = 1; t <= last; t++) {
    if (!is_long(steps, t) || events[t - 1] == PS_ODD) continue;
    if (is_long(steps, t + 1)) {
      if (comes_back(path, t)) events[t] = PS_ODD;
    } else if (!is_long(steps, t - 1)) {
      events[t == 1 ? 0 : t] = t == 1 || t == last ? PS_ODD : PS_SHIFT;
    }
  }
}

/* An odd period is as significant as the lesser of its steps. */
static double p_value_of(PsSteps steps, const bool *usable, PsEvent event, int t, bool thinned) {
  double p = t > 0 ? ps_length_p(steps, usable, t, thinned) : 0;
  return event == PS_ODD && t + 1 < steps.statistic.calendar->count
             ? fmax(p, ps_length_p(steps, usable, t + 1, thinned))
             : p;
}

PsStatus ps_blatant_find(const PsPath *path, PsSteps steps, const double *levels, PsEvent *events,
                         double *p_values) {
  /* This is a second look at the same steps, so it may add little to the false alarms. */
  const double share = 0.1;
  int count = path->calendar.count;
  memset(events, 0, (size_t)count * sizeof(PsEvent));
  if (path->calendar.cycle > 1 || count < PS_FEWEST_FOR_ODD) return PS_OK;
  bool *usable = ps_alloc_zero(count, sizeof(bool));
  if (!usable) return PS_NO_MEMORY;
  nominate(path, steps.statistic, events);
  for (bool dropped = true; dropped;) {
    dropped = false;
    for (int t = 1; t < count; t++)
      usable[t] =
          !isnan(steps.statistic.values[t]) && events[t] == PS_USUAL && events[t - 1] != PS_ODD;
    for (int t = 0; t < count; t++) {
      if (events[t] == PS_USUAL) continue;
      p_values[t] = p_value_of(steps, usable, events[t], t, true);
      if (p_value_of(steps, usable, events[t], t, false) <= share * levels[events[t]]) continue;
      events[t] = PS_USUAL;
      dropped = true;
    }
  }
  free(usable);
  return PS_OK;
}
