#include "series/aligned.h"

#include "base/tasks.h"
#include "compare/replicates.h"
#include "series/outliers.h"

#include <stdlib.h>

enum {
  SHORTEST_SIDE = 4,
  LONGEST_SIDE = 48,
  STEPS = 40, /* that are projected on one direction */
  FEWEST_STEPS = 10,
  CLIPPED = 2,  /* of those steps at each extreme, which may be other shifts */
  FREEDOM = 24, /* of the t law whose tail the statistic had in simulations */
  PERIODS_A_TASK = 64,
};

/* Each step, divided by the square root of its noise. */
typedef struct {
  const PsPath *path;
  int first, count;        /* the periods that are held */
  double *steps, *largest; /* see PsEdgeNoise */
  bool *usable;
} Window;

/* The periods on each side that give the direction. They span a cycle if the series has room, as
 * what lasts for less than that is no new state. */
static int side_length(const PsCalendar *calendar) {
  enum { SIDES_A_SERIES = 8 };
  return (int)ps_max(SHORTEST_SIDE, ps_min(ps_min(calendar->cycle, LONGEST_SIDE),
                                           calendar->count / SIDES_A_SERIES));
}

static double statistic_at(const Window *window, int t, double *direction) {
  const PsPath *path = window->path;
  int side = side_length(&path->calendar), width = path->points.width, own = t - window->first,
      near[STEPS], count = 0;
  if (t <= side || t + side >= path->calendar.count || !window->usable[own]) return NAN;
  memset(direction, 0, (size_t)width * sizeof(double));
  for (int k = 1; k <= side; k++) {
    ps_path_add(path, t + k, 1.0 / side, 0, width, direction);
    ps_path_add(path, t - 1 - k, -1.0 / side, 0, width, direction);
  }
  const double tolerance = 0.25;
  double others[STEPS], most_gap = ps_volume_gap(path, t - 1, t) + tolerance;
  int found = ps_nearest_periods(window->usable, window->count, own, 1, STEPS, near);
  for (int k = 0; k < found; k++) {
    /* A step into or out of a side has one period's own noise in its projection. Where a rhythm
     * moves the volume, as into a weekend, a shift shows again in proportion. */
    if (abs(near[k] - own) != side + 1 &&
        (path->calendar.cycle == 1 ||
         ps_volume_gap(path, window->first + near[k] - 1, window->first + near[k]) <= most_gap))
      others[count++] = ps_dot(window->steps + (int64_t)near[k] * width, direction, width);
  }
  if (count < FEWEST_STEPS) return NAN;
  double low = ps_quantile(others, count, CLIPPED / (count - 1.0)),
         high = others[count - 1 - CLIPPED];
  for (int k = 0; k < count; k++) others[k] = fmin(high, fmax(low, others[k]));
  PsMeanDeviation usual = ps_mean_deviation(others, count, 1);
  /* A few heavy edges that stay for a while are aligned too. So they count as noise. */
  const double rounding = 1e-9;
  double along = ps_dot(window->steps + (int64_t)own * width, direction, width),
         deviation = ps_joint_error(usual.deviation, window->largest[own] / 2);
  return deviation > rounding ? (along - usual.mean) / deviation : NAN;
}

static PsStatus measure_periods(const PsContext *context, const void *data, int task, double *out) {
  const PsPath *path = data;
  int start = task * PERIODS_A_TASK, first = (int)ps_max(0, start - STEPS),
      count = (int)ps_min(path->calendar.count, start + PERIODS_A_TASK + STEPS) - first;
  int64_t width = path->points.width;
  Window window = {path,
                   first,
                   count,
                   ps_alloc((count + 1) * width, sizeof(double)),
                   ps_alloc(count, sizeof(double)),
                   ps_alloc(count, sizeof(bool))};
  PsStatus status = window.steps && window.largest && window.usable ? PS_OK : PS_NO_MEMORY;
  for (int k = 0; status == PS_OK && k < count; k++) {
    PsContrast contrast = ps_contrast(&path->calendar, PS_SHIFT, first + k);
    contrast.count = contrast.run; /* the path has lost its rhythm already */
    PsContrastSize size = ps_path_contrast(path, &contrast, window.steps + k * width);
    double gain = (window.usable[k] = size.noise > 0) ? 1 / sqrt(size.noise) : 0;
    for (int64_t c = 0; c < width; c++) window.steps[k * width + c] *= gain;
    window.largest[k] = gain > 0 ? gain * path->edges[first + k].largest : 0;
  }
  for (int k = 0; status == PS_OK && k < PERIODS_A_TASK; k++)
    out[k] = statistic_at(&window, start + k, window.steps + count * width);
  free(window.steps);
  free(window.largest);
  free(window.usable);
  return status;
}

static bool is_peak(const double *values, int t) {
  for (int s = t - 2; s <= t + 2; s++)
    if (values[s] > values[t]) return false;
  return true;
}

/* Periods whose statistic is far above the rest are not among those that others are judged
 * against. */
static void judge(PsStatistic statistic, bool *usable, double *p_values) {
  const double far = 1e-5;
  int count = statistic.calendar->count, tested = 0;
  for (int t = 0; t < count; t++) tested += usable[t] = !isnan(statistic.values[t]);
  for (int pass = 0; pass < 2; pass++) {
    for (int t = 0; t < count; t++)
      p_values[t] = statistic.values[t] > 0 ? ps_outlier_p(statistic, usable, t, 1) : 1;
    for (int t = 0; t < count; t++) usable[t] &= p_values[t] > far;
  }
  for (int t = 0; t < count; t++)
    p_values[t] =
        p_values[t] < 1 && is_peak(statistic.values, t) ? fmin(1, p_values[t] * tested) : 1;
}

PsStatus ps_aligned_find(const PsContext *context, const PsPath *path, double *p_values) {
  int tasks = (int)ps_ceil_div(path->calendar.count, PERIODS_A_TASK);
  PsStatistic statistic = {&path->calendar,
                           ps_alloc((int64_t)tasks * PERIODS_A_TASK, sizeof(double)),
                           .most_freedom = FREEDOM};
  bool *usable = ps_alloc(path->calendar.count, sizeof(bool));
  PsStatus status = statistic.values && usable
                        ? ps_tasks_run(context, "looking for sudden shifts", measure_periods, path,
                                       tasks, PERIODS_A_TASK, statistic.values)
                        : PS_NO_MEMORY;
  for (int t = 0; status == PS_OK && t < path->calendar.count; t++) usable[t] = true;
  if (status == PS_OK) status = ps_subtract_levels(statistic, usable);
  if (status == PS_OK) judge(statistic, usable, p_values);
  free(statistic.values);
  free(usable);
  return status;
}
