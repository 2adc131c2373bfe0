#include "series/calendar.h"

#include "base/sort.h"

#include <stdlib.h>

PsStatus ps_calendar_init(PsCalendar *calendar, const int32_t *place, int count) {
  double *gaps = ps_alloc(count, sizeof(double));
  if (!gaps) return PS_NO_MEMORY;
  for (int t = 1; t < count; t++) gaps[t - 1] = place[t] - place[t - 1];
  ps_sort(gaps, count - 1);
  *calendar = (PsCalendar){count, place, (int)gaps[(count - 2) / 2], 1};
  free(gaps);
  return PS_OK;
}

int ps_period_at(const PsCalendar *calendar, int place) {
  int period = (int)ps_lower_bound(calendar->place, calendar->count, place);
  return period < calendar->count && calendar->place[period] == place ? period : -1;
}

int ps_same_phase(const PsCalendar *calendar, int period, int most, int *periods) {
  int count = 0;
  for (int away = 1; calendar->cycle > 1 && away <= most; away++)
    for (int side = -1; side <= 1 && count < most; side += 2) {
      periods[count] =
          ps_period_at(calendar, calendar->place[period] + side * away * calendar->cycle);
      count += periods[count] >= 0;
    }
  return count;
}

PsStatus ps_phases_init(PsPhases *phases, const PsCalendar *calendar, int first, int count) {
  *phases = (PsPhases){count, ps_alloc_zero(count, sizeof(int32_t))};
  if (!phases->phase) return PS_NO_MEMORY;
  for (int t = 0; calendar && t < count; t++) phases->phase[t] = ps_phase(calendar, first + t);
  phases->members = ps_order_by_key(phases->phase, count, calendar ? calendar->cycle : 1);
  return phases->members ? PS_OK : PS_NO_MEMORY;
}

void ps_phases_clear(PsPhases *phases) {
  free(phases->phase);
  free(phases->members);
  *phases = (PsPhases){0};
}

void ps_phases_shuffle(const PsPhases *phases, PsRandom *random, int32_t *order) {
  const int32_t *members = phases->members;
  for (int k = 0, start = 0; k < phases->count; k++) {
    if (phases->phase[members[k]] != phases->phase[members[start]]) start = k;
    int32_t other = members[start + ps_random_below(random, k + 1 - start)];
    order[members[k]] = other == members[k] ? 0 : order[other];
    order[other] = members[k];
  }
}

/* Whether the run of periods from `other` on has the same gaps as the run from `first` on. */
static bool is_spaced_alike(const PsCalendar *calendar, int first, int other, int run) {
  const int32_t *place = calendar->place;
  for (int k = 1; k < run; k++)
    if (other + k >= calendar->count ||
        place[other + k] - place[other] != place[first + k] - place[first])
      return false;
  return true;
}

/* Appends the same run in other cycles. */
static bool subtract_cycles(const PsCalendar *calendar, PsContrast *contrast) {
  int others[2 * PS_CYCLES_COMPARED], first = contrast->period[0], run = contrast->run, cycles = 0;
  int count = ps_same_phase(calendar, first, 2 * PS_CYCLES_COMPARED, others);
  for (int k = 0; k < count && cycles < PS_CYCLES_COMPARED; k++) {
    /* A rhythm may drift, so distant cycles serve only if near ones are missing. */
    int away = abs(calendar->place[others[k]] - calendar->place[first]) / calendar->cycle;
    if ((cycles < 2 || away <= PS_CYCLES_COMPARED / 2) &&
        is_spaced_alike(calendar, first, others[k], run))
      others[cycles++] = others[k];
  }
  for (int k = 0; k < cycles * run; k++) {
    contrast->period[contrast->count] = others[k / run] + k % run;
    contrast->weight[contrast->count++] = -contrast->weight[k % run] / cycles;
  }
  return cycles > 0;
}

PsContrast ps_contrast(const PsCalendar *calendar, PsEvent event, int period) {
  if (period == 0 && event == PS_SHIFT) return (PsContrast){0};
  PsContrast contrast = period == 0 ? (PsContrast){2, 2, {0, 1}, {1, -1}}
                        : event == PS_SHIFT || period == calendar->count - 1
                            ? (PsContrast){2, 2, {period - 1, period}, {-1, 1}}
                            : (PsContrast){3, 3, {period - 1, period, period + 1}, {-0.5, 1, -0.5}};
  if (calendar->cycle > 1) return subtract_cycles(calendar, &contrast) ? contrast : (PsContrast){0};
  const int32_t *place = calendar->place + contrast.period[0];
  for (int k = 1; k < contrast.run; k++)
    if (place[k] - place[k - 1] > calendar->usual_gap) return (PsContrast){0};
  return contrast;
}

bool ps_contrast_is_disturbed(const PsContrast *contrast, const PsEvent *events) {
  for (int k = 0; k < contrast->count; k++) {
    PsEvent event = events[contrast->period[k]];
    if (event == PS_ODD || (event == PS_SHIFT && k % contrast->run > 0)) return true;
  }
  return false;
}

int ps_nearest_periods(const bool *usable, int count, int period, int margin, int most, int *near) {
  int found = 0;
  for (int away = margin + 1; away < count && found < most; away++)
    for (int t = period - away; t <= period + away && found < most; t += 2 * away)
      if (t >= 0 && t < count && usable[t]) near[found++] = t;
  return found;
}
