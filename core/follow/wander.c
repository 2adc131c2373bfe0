#include "follow/wander.h"

#include "base/sort.h"
#include "base/tasks.h"

#include <stdlib.h>

typedef struct {
  double sum, count;
} Mean;

typedef struct Job Job;

struct Job {
  const PsTimelines *lines;
  const PsBearings *directions;
  bool even_periods;
  void (*add_row)(PsContraster *contraster, PsRowTimeline line, Mean *means);
  int width;   /* the means of one part */
  Mean *means; /* of all the parts */
};

/* A mean for each date. A ratio is capped, so that a few rows that do move add little. A
 * window in which no tie changes has the ratio 1. */
static void add_ratios(PsContraster *contraster, PsRowTimeline line, Mean *means) {
  const double cap = 8;
  int reach = contraster->lines->periods.count < 12 ? 1 : 2;
  for (int cut = reach + (int)(line.row % reach); cut + reach <= line.steps; cut += reach) {
    PsRowContrast found =
        ps_row_contrast(contraster, line, (PsSteps){cut - reach, cut, cut + reach});
    means[line.period_of[cut]].sum += found.noise > 0 ? fmin(cap, found.square / found.noise) : 1;
    means[line.period_of[cut]].count++;
  }
}

/* A mean for each scale. */
static void add_excesses(PsContraster *contraster, PsRowTimeline line, Mean *means) {
  int least = ps_least_stay(contraster->lines);
  for (int scale = 0; scale < ps_scale_count(line); scale++) {
    int reach = PS_LEAST_REACH << scale;
    for (int cut = least + (int)(line.row % reach); cut + least <= line.steps; cut += reach) {
      PsRowContrast found =
          ps_row_contrast(contraster, line, ps_window_at(cut, reach, (PsSteps){.end = line.steps}));
      means[scale].sum += found.square - found.noise;
      means[scale].count += found.noise > 0;
    }
  }
}

static PsStatus run_part(const PsContext *serial, const void *data, int part, double *out) {
  const Job *job = data;
  const PsTimelines *lines = job->lines;
  PsContraster contraster;
  PsStatus status = ps_contraster_init(&contraster, lines, job->directions, job->even_periods);
  for (int64_t row = ps_part_start(lines, lines->rows, part);
       status == PS_OK && row < ps_part_start(lines, lines->rows, part + 1); row++)
    job->add_row(&contraster, ps_timeline(lines, row), job->means + (int64_t)part * job->width);
  ps_contraster_clear(&contraster);
  return status;
}

/* Leaves the totals in the first part's means. Free those, whatever the status. */
static PsStatus run(const PsContext *context, Job *job) {
  int parts = ps_timelines_parts(job->lines);
  if (!(job->means = ps_alloc_zero((int64_t)parts * job->width, sizeof(Mean)))) return PS_NO_MEMORY;
  PS_TRY(ps_tasks_run(context, NULL, run_part, job, parts, 0, NULL));
  for (int64_t k = job->width; k < (int64_t)parts * job->width; k++) {
    job->means[k % job->width].sum += job->means[k].sum;
    job->means[k % job->width].count += job->means[k].count;
  }
  return PS_OK;
}

/* Dates with few ratios are pooled with the next ones, or their means would be skewed. Sets
 * `ratios` to the number that there are in all. */
static PsStatus take_median(const Mean *dates, int count, double *median, double *ratios) {
  enum { LEAST_RATIOS = 30 };
  double *means = ps_alloc(count, sizeof(double));
  if (!means) return PS_NO_MEMORY;
  int pools = 0;
  Mean pool = {0};
  for (int date = 0; date < count; date++) {
    pool = (Mean){pool.sum + dates[date].sum, pool.count + dates[date].count};
    *ratios += dates[date].count;
    if (pool.count < LEAST_RATIOS) continue;
    means[pools++] = pool.sum / pool.count;
    pool = (Mean){0};
  }
  ps_sort(means, pools);
  *median = pools > 0 ? means[(pools - 1) / 2] : 1;
  free(means);
  return PS_OK;
}

PsStatus ps_measure_wander(const PsContext *context, const PsTimelines *lines,
                           const PsBearings *directions, PsWander *wander) {
  const double tolerated = 1.15, errors = 3;
  double ratios = 0;
  *wander = (PsWander){0};
  Job job = {lines, directions, false, add_ratios, lines->periods.count};
  PsStatus status = run(context, &job);
  if (status == PS_OK) status = take_median(job.means, job.width, &wander->dispersion, &ratios);
  free(job.means);
  wander->dependent = ratios > 0 && wander->dispersion > tolerated + errors / sqrt(ratios);
  if (status != PS_OK || !wander->dependent) return status;
  job = (Job){lines, directions, true, add_excesses, PS_MOST_SCALES};
  status = run(context, &job);
  /* A longer window has room for more drift, and may have been measured on few rows. */
  for (int scale = 0; status == PS_OK && scale < PS_MOST_SCALES; scale++)
    wander->excess[scale] = fmax(job.means[scale].sum / fmax(1, job.means[scale].count),
                                 scale > 0 ? wander->excess[scale - 1] / 2 : 0);
  free(job.means);
  return status;
}
