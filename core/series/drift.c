#include "series/drift.h"

#include "series/lasting.h"
#include "series/outliers.h"

#include <float.h>
#include <stdlib.h>

enum { MOST_PAIRS = 1024 };

typedef double (*Distance)(const PsPath *path, int s, int t);

typedef struct {
  double median, error;
} Typical;

/* The distance at a lag, among pairs that no cut divides. */
static Typical at_lag(const PsPath *path, const PsCuts *cuts, Distance distance, int lag) {
  const double error_of_median = 0.93; /* over the interquartile range, for one normal value */
  double values[MOST_PAIRS];
  int count = 0, stride = (int)ps_ceil_div(path->calendar.count, MOST_PAIRS);
  for (int s = 0, k = 0; s < path->calendar.count; s += stride) {
    while (ps_stretch_start(path, cuts, k + 1) <= s) k++;
    if (s + lag < ps_stretch_start(path, cuts, k + 1)) values[count++] = distance(path, s, s + lag);
  }
  if (count < PS_SHORTEST_PART) return (Typical){NAN, NAN};
  double range = ps_quantile(values, count, 0.75) - ps_quantile(values, count, 0.25);
  return (Typical){ps_quantile(values, count, 0.5), error_of_median * range / sqrt(count)};
}

static int half_longest_stretch(const PsPath *path, const PsCuts *cuts) {
  int longest = 0;
  for (int k = 0; k <= cuts->count; k++)
    longest =
        (int)ps_max(longest, ps_stretch_start(path, cuts, k + 1) - ps_stretch_start(path, cuts, k));
  return longest / 2;
}

bool ps_keeps_moving(const PsPath *path, const PsCuts *cuts) {
  /* The second half of the lag must add this share of what the whole lag adds. It is 3/4 in a
   * steady drift, 1/2 in a random walk, and 0 once edges have been forgotten. */
  const double least_share = 0.25, standard_errors = 4, rounding = 1e-9;
  int lag = half_longest_stretch(path, cuts), cycle = path->calendar.cycle,
      unit = lag >= 4 * cycle ? cycle : 1,
      units = lag / unit; /* whole cycles, if there are enough */
  Typical near = at_lag(path, cuts, ps_relative_distance, unit),
          halfway = at_lag(path, cuts, ps_relative_distance, (units + 1) / 2 * unit),
          far = at_lag(path, cuts, ps_relative_distance, units * unit);
  double rise = far.median - near.median;
  return rise > standard_errors * ps_joint_error(near.error, far.error) + rounding &&
         far.median - halfway.median > least_share * rise;
}

bool ps_volume_drifts(const PsPath *path, const PsCuts *cuts) {
  const double least_change = 0.4, least_ratio = 2;
  int cycle = path->calendar.cycle, lag = half_longest_stretch(path, cuts) / cycle * cycle;
  double far = at_lag(path, cuts, ps_volume_gap, lag).median;
  return far > least_change && far > least_ratio * at_lag(path, cuts, ps_volume_gap, cycle).median;
}

/* Standard normal scores, if the change is sharp. */
typedef struct {
  double trend, likeness;
} Scores;

/* Sets each row's projection on the change at row `at`, without the row's own part in that. */
static void project(PsGram matrix, int at, double *along) {
  for (int t = 0; t < matrix.order; t++) {
    along[t] = 0;
    for (int s = 0; s < matrix.order; s++)
      if (s != t)
        along[t] += *ps_gram_at(matrix, t, s) /
                    (s >= at ? matrix.order - at - (t >= at) : -(at - (t < at)));
  }
}

/* Subtracts the mean of each phase on each side of the change. Returns the number of means. */
static int centre_sides(const PsPhases *phases, int at, double *values) {
  const int32_t *members = phases->members;
  int means = 0;
  for (int first = 0, end = 0; first < phases->count; first = end, means++) {
    double sum = 0;
    for (; end < phases->count && phases->phase[members[end]] == phases->phase[members[first]] &&
           (members[end] >= at) == (members[first] >= at);
         end++)
      sum += values[members[end]];
    for (int k = first; k < end; k++) values[members[k]] -= sum / (end - first);
  }
  return means;
}

/* `values` has one for each row, and then as much workspace. They should rise at row `at`. */
static Scores score(const PsPhases *phases, int at, double *values) {
  const double rounding = 1e-12;
  int count = phases->count;
  double *times = values + count, whole = ps_dot(values, values, count);
  for (int t = 0; t < count; t++) times[t] = t;
  centre_sides(phases, at, times);
  double freedom = count - centre_sides(phases, at, values),
         squares = ps_dot(values, values, count);
  if (!(squares > rounding * whole)) return (Scores){0};
  return (Scores){ps_dot(values, times, count) /
                      sqrt(squares / freedom * ps_dot(times, times, count)),
                  (ps_dot(values, values + 1, count - 1) / squares + 2.0 / count) * sqrt(freedom)};
}

/* Sets the logarithm of each row's volume, with the sign that makes it rise at row `at`. */
static void list_volumes(const PsPath *path, const PsPart *part, int at, double *values) {
  int count = part->matrix.order;
  double rise = 0;
  for (int k = 0; k < count; k++) {
    double sum = DBL_MIN;
    for (int t = 0; t < part->block; t++)
      sum += path->edges[part->first + k * part->block + t].noise;
    rise += (values[k] = log(sum)) / (k >= at ? count - at : -at);
  }
  for (int k = 0; rise < 0 && k < count; k++) values[k] = -values[k];
}

/* Sets the scores of the projections, and then those of the volumes. */
static PsStatus score_cut(const PsPath *path, int first, int period, int end, Scores scores[2]) {
  int block = ps_block_length(path, end - first), before = (period - first) / block,
      count = before + (end - period) / block;
  if (before < 2 || count - before < 2) return PS_OK;
  PsPart part;
  PsStatus status =
      ps_part_init(&part, path, period - before * block, count, block, PS_CENTRE_ROWS);
  double *values = ps_alloc(2 * (int64_t)count, sizeof(double));
  if (!values) status = PS_NO_MEMORY;
  if (status == PS_OK) {
    project(part.matrix, before, values);
    scores[0] = score(&part.phases, before, values);
    list_volumes(path, &part, before, values);
    scores[1] = score(&part.phases, before, values);
  }
  free(values);
  ps_part_clear(&part);
  return status;
}

PsStatus ps_cuts_are_gradual(const PsPath *path, const PsCuts *cuts, bool by_volume,
                             bool *gradual) {
  /* The bounds on the pooled scores, by the number of cuts. Each cut takes up some of a drift, so
   * many cuts need less. */
  static const double bounds[2][4] = {{0, 2.8, 2.3, 1.6}, {0, 3, 2.5, 2.2}};
  const double alone = 3.5; /* the bound on one cut's score */
  *gradual = false;
  Scores sums[2] = {0};
  int scanned = 0;
  for (int k = 0; k < cuts->count; k++) {
    if (isinf(cuts->cuts[k].strength)) continue;
    Scores scores[2] = {0};
    PS_TRY(score_cut(path, ps_stretch_start(path, cuts, k) + path->filter.order,
                     cuts->cuts[k].period, ps_stretch_start(path, cuts, k + 2), scores));
    for (int kind = 0; kind <= by_volume; kind++) {
      *gradual |= fmax(scores[kind].trend, scores[kind].likeness) > alone;
      sums[kind].trend += scores[kind].trend;
      sums[kind].likeness += scores[kind].likeness;
    }
    scanned++;
  }
  for (int kind = 0; kind <= by_volume; kind++)
    *gradual |= fmax(sums[kind].trend, sums[kind].likeness) >
                bounds[kind][ps_min(scanned, 3)] * sqrt(scanned);
  return PS_OK;
}
