#include "follow/activity.h"

#include <stdlib.h>

enum { ROUNDS = 4, PARTNERS = 16 };

typedef struct {
  const PsTimelines *lines;
  int32_t *partners; /* PARTNERS for each row, drawn in proportion to their weight */
  float *means;      /* each row's mean strength in a period */
  float *typical;    /* the activity in each period if all rows had the same */
} Fit;

static float step_strength(const PsTimelines *lines, PsRowTimeline line, int step) {
  if (!lines->weights) return (float)(line.first_entry[step + 1] - line.first_entry[step]);
  float strength = 0;
  for (int64_t entry = line.first_entry[step]; entry < line.first_entry[step + 1]; entry++)
    strength += fabsf(lines->weights[entry]);
  return strength;
}

/* Takes one partner at random from each of PARTNERS equal parts of the row's weight. */
static void draw_partners(const PsTimelines *lines, PsRowTimeline line, double total,
                          int32_t *partners) {
  int64_t entry = line.first_entry[0], last = line.first_entry[line.steps] - 1;
  double passed = 0;
  for (int k = 0; k < PARTNERS; k++) {
    double mark = (k + ps_unit(ps_derive((uint64_t)line.row, (uint64_t)k))) * total / PARTNERS;
    while (entry < last && passed + fabsf(ps_tie_weight(lines, entry)) < mark)
      passed += fabsf(ps_tie_weight(lines, entry++));
    partners[k] = lines->targets[entry];
  }
}

/* Sets the fit's arrays, and starts each activity as if the partners' were typical. */
static void start(const Fit *fit, double *volumes, float *activity) {
  const PsTimelines *lines = fit->lines;
  int64_t periods = lines->periods.count;
  double volume = 0;
  for (int64_t row = 0; row < lines->rows; row++) {
    PsRowTimeline line = ps_timeline(lines, row);
    double total = 0;
    for (int step = 0; step < line.steps; step++) {
      float strength = step_strength(lines, line, step);
      activity[row * (periods + 1) + line.period_of[step]] = strength;
      volumes[line.period_of[step]] += strength;
      total += strength;
    }
    fit->means[row] = (float)(total / (double)periods);
    if (total > 0) draw_partners(lines, line, total, fit->partners + row * PARTNERS);
    volume += total / (double)periods;
  }
  for (int64_t t = 0; t < periods; t++) fit->typical[t] = (float)sqrt(volumes[t] / volume);
  for (int64_t row = 0; row < lines->rows; row++)
    for (float *own = activity + row * (periods + 1), *at = own; at < own + periods; at++)
      if (*at > 0) *at = *at / fit->means[row] / fit->typical[at - own];
}

/* One round for one row. Partners with few edges say little, so their mean is drawn towards the
 * typical activity. The geometric mean with the old value keeps the rounds from oscillating. */
static void refit_row(const Fit *fit, int64_t row, const float *old, float *fresh) {
  const float prior_edges = 5;
  const PsTimelines *lines = fit->lines;
  int64_t stride = lines->periods.count + 1;
  const int32_t *partners = fit->partners + row * PARTNERS;
  if (!(fit->means[row] > 0)) return;
  float edges = 0;
  for (int k = 0; k < PARTNERS; k++) {
    PsRowTimeline other = ps_timeline(lines, partners[k]);
    edges += (float)(other.first_entry[other.steps] - other.first_entry[0]) / (float)(stride - 1);
  }
  float trust = edges / (edges + prior_edges);
  PsRowTimeline line = ps_timeline(lines, row);
  for (int step = 0; step < line.steps; step++) {
    int period = line.period_of[step];
    if (!(old[row * stride + period] > 0)) continue;
    float sum = 0;
    for (int k = 0; k < PARTNERS; k++) sum += old[partners[k] * stride + period];
    float around = trust * sum / PARTNERS + (1 - trust) * fit->typical[period];
    fresh[row * stride + period] = sqrtf(
        old[row * stride + period] * (step_strength(lines, line, step) / fit->means[row]) / around);
  }
}

static void accumulate(float *activity, int periods) {
  double sum = 0;
  for (int t = 0; t <= periods; t++) {
    double own = activity[t];
    activity[t] = (float)sum;
    sum += own;
  }
}

PsStatus ps_fit_activity(const PsContext *context, PsTimelines *lines) {
  int periods = lines->periods.count;
  int64_t cells = lines->rows * (periods + 1);
  Fit fit = {lines, ps_alloc(lines->rows * PARTNERS, sizeof(int32_t)),
             ps_alloc(lines->rows, sizeof(float)), ps_alloc(periods, sizeof(float))};
  float *old = ps_alloc_zero(cells, sizeof(float)), *fresh = ps_alloc_zero(cells, sizeof(float));
  double *volumes = ps_alloc_zero(periods, sizeof(double));
  PsStatus status =
      fit.partners && fit.means && fit.typical && old && fresh && volumes ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) start(&fit, volumes, old);
  for (int round = 0; status == PS_OK && round < ROUNDS; round++) {
#pragma omp parallel for num_threads(ps_team(context, ps_timelines_parts(lines)))                  \
    schedule(dynamic, 16)
    for (int64_t row = 0; row < lines->rows; row++) refit_row(&fit, row, old, fresh);
    float *swap = old;
    old = fresh, fresh = swap;
    status = ps_progress(context, NULL, -1);
  }
  for (int64_t row = 0; status == PS_OK && row < lines->rows; row++)
    accumulate(old + row * (periods + 1), periods);
  lines->activity = old;
  free(fresh);
  free(volumes);
  free(fit.partners);
  free(fit.means);
  free(fit.typical);
  return status;
}
