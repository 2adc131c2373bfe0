#include "follow/row-search.h"

#include "follow/dating.h"
#include "follow/tail.h"

#include <stdlib.h>

PsStatus ps_row_search_init(PsRowSearch *self, const PsTimelines *lines,
                            const PsBearings *directions, const PsWander *wander) {
  int64_t periods = lines->periods.count;
  *self = (PsRowSearch){.wander = wander,
                        .leads = ps_alloc(2 * periods + PS_MOST_SCALES, sizeof(PsLead)),
                        .dated = ps_alloc(periods, sizeof(bool))};
  PS_TRY(ps_contraster_init(&self->contraster, lines, directions, wander->dependent));
  return self->leads && self->dated ? PS_OK : PS_NO_MEMORY;
}

void ps_row_search_clear(PsRowSearch *self) {
  ps_contraster_clear(&self->contraster);
  free(self->leads);
  free(self->dated);
}

/* Computes the lead's contrast, and sets its ratio. */
static PsRowContrast weigh(PsRowSearch *self, PsRowTimeline line, PsLead *lead) {
  const PsWander *wander = self->wander;
  PsRowContrast found = ps_row_contrast(&self->contraster, line, lead->window);
  double expected = wander->dependent ? found.noise + 2 * wander->excess[lead->scale] *
                                                          ps_shortness(lead->window, lead->scale)
                                      : found.noise * fmax(1, wander->dispersion);
  lead->ratio = found.noise > 0 ? found.square / expected : 0;
  return found;
}

static int by_ratio(const void *a, const void *b) {
  const PsLead *first = a, *second = b;
  return first->ratio != second->ratio   ? (first->ratio < second->ratio ? 1 : -1)
         : first->scale != second->scale ? first->scale - second->scale
                                         : first->window.cut - second->window.cut;
}

/* The number of steps whose ties are not those of the step before. */
static int count_changes(const PsTimelines *lines, PsRowTimeline line) {
  int changes = 0;
  for (int step = 1; step < line.steps; step++) {
    int64_t before = line.first_entry[step - 1], own = line.first_entry[step],
            ties = line.first_entry[step + 1] - own;
    bool same = ties == own - before;
    for (int64_t k = 0; same && k < ties; k++)
      same = lines->targets[before + k] == lines->targets[own + k] &&
             ps_tie_weight(lines, before + k) == ps_tie_weight(lines, own + k);
    changes += !same;
  }
  return changes;
}

/* Lists the windows in which any tie changes, the most promising first. Each stands for all the
 * cuts up to the next, as dating can reach those. But a shift is clearest at a cut where ties
 * change, so each scale has no more tests than there are such cuts. */
static int list_leads(PsRowSearch *self, PsRowTimeline line, PsRowTests *tests) {
  int least = ps_least_stay(self->contraster.lines), count = 0;
  *tests = (PsRowTests){.least = 1};
  for (int scale = 0; scale < ps_scale_count(line); scale++) {
    int reach = PS_LEAST_REACH << scale, stride = scale == 0 ? 1 : reach / 2,
        last = line.steps - least;
    for (int cut = (int)ps_max(least, stride); cut <= last; cut += stride) {
      PsLead *lead = &self->leads[count];
      *lead = (PsLead){ps_window_at(cut, reach, (PsSteps){.end = line.steps}), scale};
      double terms = weigh(self, line, lead).terms;
      if (lead->ratio == 0) continue;
      count++;
      tests->count += stride;
      tests->terms += stride * (terms - tests->terms) / tests->count;
    }
  }
  int64_t changes = ps_max(1, count_changes(self->contraster.lines, line));
  tests->count = fmin(tests->count, (double)(changes * ps_scale_count(line)));
  qsort(self->leads, (size_t)count, sizeof(PsLead), by_ratio);
  return count;
}

/* The steps around a cut that no earlier date divides, up to `reach` on each side. */
static PsSteps free_window(const PsRowSearch *self, PsRowTimeline line, int cut, int reach) {
  PsSteps window = {cut - 1, cut, cut + 1};
  while (window.first > ps_max(0, cut - reach) && !self->dated[window.first]) window.first--;
  while (window.end < ps_min(line.steps, cut + reach) && !self->dated[window.end]) window.end++;
  return window;
}

static bool holds_date(const PsRowSearch *self, PsSteps window) {
  return memchr(self->dated + window.first + 1, true, (size_t)(window.end - window.first - 1));
}

/* Dates the lead's shift, and returns that step. The lead becomes the best of itself and the
 * windows at that date whose scale is near its own. */
static int refine(PsRowSearch *self, PsRowTimeline line, PsLead *lead) {
  weigh(self, line, lead);
  int cut = ps_date_shift(&self->contraster, line, lead->window,
                          ps_least_stay(self->contraster.lines)),
      last = (int)ps_min(lead->scale + 1, ps_scale_count(line) - 1);
  for (int scale = (int)ps_max(0, lead->scale - 1); scale <= last; scale++) {
    PsLead other = {free_window(self, line, cut, PS_LEAST_REACH << scale), scale};
    weigh(self, line, &other);
    if (other.ratio > lead->ratio) *lead = other;
  }
  return cut;
}

/* A move must last. So if one odd period makes most of the shift, it is left out. */
PsCandidate ps_judge_lead(PsRowSearch *self, PsRowTimeline line, PsLead lead) {
  PsContraster *contraster = &self->contraster;
  PsRowContrast found = weigh(self, line, &lead);
  int odd = ps_find_odd_step(contraster, line, lead.window);
  if (odd >= 0) {
    double whole = lead.ratio;
    contraster->left_out = odd;
    found = weigh(self, line, &lead);
    lead.ratio = fmin(lead.ratio, whole);
    contraster->left_out = -1;
  }
  double deviate = ps_contrast_deviate(contraster, lead.ratio);
  PsMove move = {line.row,
                 line.period_of[lead.window.cut],
                 line.period_of[lead.window.first],
                 line.period_of[lead.window.end - 1],
                 sqrt(found.square),
                 self->wander->dependent ? sqrt(lead.ratio) : deviate};
  return (PsCandidate){move, lead, erfc(deviate / M_SQRT2) / 2};
}

bool ps_is_notable(const PsWander *wander, const PsCandidate *candidate, double tests) {
  const double level = 0.05;
  return wander->dependent ? candidate->move.score > 1 : candidate->tail * tests <= level;
}

static PsStatus append(PsCandidates *list, PsCandidate candidate) {
  if (list->count == list->capacity) {
    PS_TRY(ps_resize(&list->items, 2 * list->capacity + 16, sizeof(PsCandidate)));
    list->capacity = 2 * list->capacity + 16;
  }
  list->items[list->count++] = candidate;
  return PS_OK;
}

PsStatus ps_search_row(PsRowSearch *self, PsRowTimeline line, PsCandidates *found,
                       PsRowTests *tests) {
  enum { PATIENCE = 2 }; /* faint leads, after which the rest are not looked at */
  int count = list_leads(self, line, tests), faint = 0;
  int64_t start = found->count;
  memset(self->dated, 0, (size_t)line.steps * sizeof(bool));
  for (int k = 0; k < count && faint < PATIENCE; k++) {
    PsLead lead = self->leads[k];
    if (holds_date(self, lead.window)) continue;
    double promise = lead.ratio;
    int cut = refine(self, line, &lead);
    PsCandidate candidate = ps_judge_lead(self, line, lead);
    candidate.move.period = line.period_of[cut];
    self->dated[cut] = true;
    bool notable = ps_is_notable(self->wander, &candidate, tests->count);
    tests->least = fmin(tests->least, candidate.tail);
    if (notable || found->count == start) PS_TRY(append(found, candidate));
    /* A lead that fell with its odd period says nothing about the next ones. */
    faint += !notable && candidate.lead.ratio >= promise;
  }
  return PS_OK;
}
