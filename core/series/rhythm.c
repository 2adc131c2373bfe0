#include "series/rhythm.h"

#include "base/tasks.h"
#include "series/outliers.h"

#include <stdlib.h>

enum {
  LONGEST_CYCLE = 370, /* a year of days */
  MOST_PAIRS = 512,    /* that are sampled at one lag */
  FEWEST_PAIRS = 6,
  MOST_COLUMNS = 512,
};

/* For each sign, the chance of a false rhythm: of any length, or of one length that
 * has a name. */
static const double LEVEL = 0.001;

/* Cycles are compared by their merit less this many standard errors. */
static const double CLEARLY = 3;

typedef enum { STEPS, POSITIONS, PRESENCE, VOLUME, SIGNS } Sign;

/* The mean likeness of the pairs at one lag. */
typedef struct {
  double mean, error;
  double pairs; /* 0 if there are too few */
} Likeness;

typedef struct {
  Likeness by[SIGNS];
} Lag;

/* The error allows for the correlation of consecutive values. */
static Likeness summarise(const double *values, int count) {
  const double most_correlation = 0.99, least_error = 1e-6;
  if (count < FEWEST_PAIRS) return (Likeness){0};
  double mean = 0, squares = 0, products = 0;
  for (int k = 0; k < count; k++) mean += values[k] / count;
  for (int k = 0; k < count; k++) {
    squares += (values[k] - mean) * (values[k] - mean);
    if (k > 0) products += (values[k] - mean) * (values[k - 1] - mean);
  }
  double correlation = squares > 0 ? fmin(most_correlation, fmax(0, products / squares)) : 0,
         variance = squares / (count - 1) / count * (1 + correlation) / (1 - correlation);
  return (Likeness){mean, fmax(least_error, sqrt(variance)), count};
}

static double cosine_of_steps(const PsPath *path, int s, int t) {
  const double rounding = 1e-12;
  int width = path->points.width;
  const double *a = ps_path_point(path, s), *b = ps_path_point(path, t);
  double product = 0, first = 0, second = 0;
#pragma omp simd reduction(+ : product, first, second)
  for (int c = 0; c < width; c++) {
    double u = a[c] - a[c - width], v = b[c] - b[c - width];
    product += u * v;
    first += u * u;
    second += v * v;
  }
  return first > rounding && second > rounding ? product / sqrt(first * second) : NAN;
}

static PsStatus measure_lag(const PsContext *context, const void *data, int lag, double *out) {
  const double least_distance = 1e-6; /* over the noise, so that equal periods have a logarithm */
  const PsPath *path = data;
  const PsCalendar *calendar = &path->calendar;
  const int32_t *place = calendar->place;
  int starts = place[calendar->count - 1] + 1 - lag - place[0], counts[SIGNS] = {0};
  int samples = lag > 0 ? (int)ps_min(starts, MOST_PAIRS) : 0;
  double values[SIGNS][MOST_PAIRS];
  for (int k = 0; k < samples; k++) {
    /* An irregular offset keeps the sample from favouring one phase. */
    int low = k * starts / samples, high = (k + 1) * starts / samples,
        start = place[0] + low + (int)(ps_mix((uint64_t)k) % (uint64_t)(high - low));
    int s = ps_period_at(calendar, start), t = ps_period_at(calendar, start + lag);
    values[PRESENCE][counts[PRESENCE]++] = (s < 0) == (t < 0);
    if (s < 0 || t < 0) continue;
    values[VOLUME][counts[VOLUME]++] = -ps_volume_gap(path, s, t);
    double noise = path->edges[s].noise + path->edges[t].noise;
    if (noise > 0)
      values[POSITIONS][counts[POSITIONS]++] =
          -log(ps_path_square_distance(path, s, t) / noise + least_distance);
    if (s == 0 || place[s] - place[s - 1] != place[t] - place[t - 1]) continue;
    values[STEPS][counts[STEPS]] = cosine_of_steps(path, s, t);
    counts[STEPS] += !isnan(values[STEPS][counts[STEPS]]);
  }
  Lag measured;
  for (Sign sign = 0; sign < SIGNS; sign++)
    measured.by[sign] = summarise(values[sign], counts[sign]);
  memcpy(out, &measured, sizeof measured);
  return PS_OK;
}

const char *ps_cycle_name(double seconds) {
  const double day = 86400, tolerance = 0.005; /* a year is neither 52 weeks nor 365 days */
  return fabs(seconds / day - 1) < tolerance              ? "daily"
         : fabs(seconds / (7 * day) - 1) < tolerance      ? "weekly"
         : fabs(seconds / (365.25 * day) - 1) < tolerance ? "yearly"
                                                          : NULL;
}

typedef struct {
  const Lag *lags;
  int longest; /* lag */
  int span;    /* the places from the first period to the last */
  double seconds;
  Sign sign;
} Table;

/* How much more alike the pairs are at this lag than `back` places earlier. Steps must also be more
 * alike than as many places later, since those of a drift point the same way at every lag. And
 * their likeness counts from 0, since consecutive steps point opposite ways by chance alone. */
static Likeness rise(Table table, int lag, int back) {
  Likeness own = table.lags[lag].by[table.sign], other = table.lags[lag - back].by[table.sign];
  if (table.sign == STEPS && lag + back <= table.longest &&
      table.lags[lag + back].by[STEPS].mean > other.mean)
    other = table.lags[lag + back].by[STEPS];
  if (table.sign == STEPS) other.mean = fmax(0, other.mean);
  /* By chance the distances would vary alike at both lags. A rhythm itself makes them vary more at
   * the shorter one, which must not hide it. */
  if (table.sign == POSITIONS && 3 * lag <= table.span)
    other.error = fmin(other.error, 2 * own.error);
  return (Likeness){own.mean - other.mean, ps_joint_error(own.error, other.error),
                    fmin(own.pairs, other.pairs)};
}

/* The rise of a cycle over the multiple of `inner` that is nearest to half of it. With `repeats`,
 * it is the mean rise at all the cycle's multiples. Those tell it from one of nearly the same
 * length. */
static Likeness merit(Table table, int cycle, int inner, bool repeats) {
  double sum = 0, precision = 0, count = 0, pairs = 0;
  for (int lag = cycle; lag <= (repeats ? table.longest : cycle); lag += cycle) {
    Likeness found = rise(table, lag, cycle / inner / 2 * inner);
    if (found.pairs == 0) continue;
    sum += found.mean / found.error;
    precision += 1 / found.error;
    pairs = fmax(pairs, found.pairs);
    count++;
  }
  return count > 0 ? (Likeness){sum / precision, sqrt(count) / precision, pairs} : (Likeness){0};
}

static bool is_cycle(Table table, int cycle, int inner) {
  bool named = ps_cycle_name(cycle * table.seconds);
  Likeness found = merit(table, cycle, inner, named);
  bool allowed = named || table.sign == STEPS || (table.sign != VOLUME && 3 * cycle <= table.span);
  return found.pairs > 0 && allowed &&
         ps_student_tail(found.mean / found.error, found.pairs - 1) * (named ? 1 : table.longest) <
             LEVEL;
}

/* The best cycle that is a multiple of `inner`, or `inner` itself if there is none. One with a name
 * goes first. Otherwise the shortest divisor that is a cycle too is taken, as a longer one can
 * still follow. */
static int best_cycle(Table table, int inner) {
  int best = inner;
  double most = -INFINITY;
  for (int cycle = 2 * inner; cycle <= table.longest; cycle += inner) {
    if (!is_cycle(table, cycle, inner)) continue;
    if (ps_cycle_name(cycle * table.seconds)) return cycle;
    Likeness found = merit(table, cycle, inner, true);
    if (found.mean - CLEARLY * found.error <= most) continue;
    most = found.mean - CLEARLY * found.error;
    best = cycle;
  }
  for (int cycle = 2 * inner; cycle < best; cycle += inner)
    if (best % cycle == 0 && is_cycle(table, cycle, inner)) return cycle;
  return best;
}

/* The same by the first sign that shows one. */
static int best_by_any_sign(Table table, int inner) {
  int cycle = inner;
  for (table.sign = 0; table.sign < SIGNS && cycle == inner; table.sign++)
    cycle = best_cycle(table, inner);
  return cycle;
}

static PsRhythm choose(Table table) {
  PsRhythm rhythm = {1, 1};
  for (int longer; (longer = best_by_any_sign(table, rhythm.cycle)) > rhythm.cycle;)
    rhythm = (PsRhythm){longer, rhythm.cycle};
  return rhythm;
}

/* A copy of the points with fewer columns. Those of a sketch have random signs already. */
static double *fold(const PsPath *path) {
  double *x = ps_alloc_zero((int64_t)path->calendar.count * MOST_COLUMNS, sizeof(double));
  for (int64_t t = 0; x && t < path->calendar.count; t++)
    for (int c = 0; c < path->points.width; c++)
      x[t * MOST_COLUMNS + c % MOST_COLUMNS] += ps_path_point(path, t)[c];
  return x;
}

PsStatus ps_rhythm_find(const PsContext *context, const PsPath *path, double seconds,
                        PsRhythm *rhythm) {
  int span = path->place[path->calendar.count - 1] + 1 - path->place[0],
      longest = (int)ps_min(LONGEST_CYCLE, span - FEWEST_PAIRS);
  *rhythm = (PsRhythm){1, 1};
  if (longest < 2) return PS_OK;
  PsPath narrow = *path;
  double *folded = NULL;
  if (path->points.width > MOST_COLUMNS)
    narrow.points = (PsCoordinates){MOST_COLUMNS, folded = fold(path)};
  Lag *lags = ps_alloc(longest + 1, sizeof(Lag));
  PsStatus status = lags && narrow.points.x
                        ? ps_tasks_run(context, "looking for a rhythm", measure_lag, &narrow,
                                       longest + 1, sizeof(Lag) / sizeof(double), (double *)lags)
                        : PS_NO_MEMORY;
  if (status == PS_OK) *rhythm = choose((Table){lags, longest, span, seconds});
  free(lags);
  free(folded);
  return status;
}
