#include "follow/evidence.h"

#include "base/sort.h"

#include <stdlib.h>

enum { MOST_DATES = 15 };

/* A sample of the rows is enough. */
static int64_t sample_stride(const PsTimelines *lines) {
  enum { ENOUGH_ENTRIES = 1 << 17, ENOUGH_ROWS = 64 };
  return ps_max(1, ps_min(ps_timelines_entries(lines) / ENOUGH_ENTRIES, lines->rows / ENOUGH_ROWS));
}

typedef struct {
  const PsTimelines *lines;
  int64_t stride;    /* between the rows that are sampled */
  double (*sums)[2]; /* each row's weight before and after the date; 0 between calls */
  int32_t *partners;
} Job;

/* Sums the weights in the periods within `reach` of the date, and returns the number of partners.
 */
static int32_t tally(const Job *job, PsRowTimeline line, int date, int reach) {
  int32_t count = 0;
  for (int step = ps_step_at(line, date - reach);
       step < line.steps && line.period_of[step] < date + reach; step++)
    for (int64_t entry = line.first_entry[step]; entry < line.first_entry[step + 1]; entry++) {
      float weight = ps_tie_bond(job->lines, entry);
      double *own = job->sums[job->lines->targets[entry]];
      if (!(weight > 0)) continue;
      if (own[0] + own[1] == 0) job->partners[count++] = job->lines->targets[entry];
      own[line.period_of[step] >= date] += weight;
    }
  return count;
}

/* Each pair's weight is expected to fall on the two sides as the activity of its ends does. */
static double dispersion_at(const Job *job, int date, int reach) {
  const PsTimelines *lines = job->lines;
  double squares = 0, variance = 0;
  for (int64_t row = date % job->stride; row < lines->rows; row += job->stride) {
    double before = ps_activity(lines, row, date - reach, date),
           after = ps_activity(lines, row, date, date + reach);
    for (int32_t k = tally(job, ps_timeline(lines, row), date, reach); k-- > 0;) {
      double *own = job->sums[job->partners[k]], total = own[0] + own[1],
             early = before * ps_activity(lines, job->partners[k], date - reach, date),
             late = after * ps_activity(lines, job->partners[k], date, date + reach);
      if (early > 0 && late > 0) {
        double share = late / (early + late);
        squares += pow(own[1] - share * total, 2);
        variance += total * share * (1 - share);
      }
      own[0] = own[1] = 0;
    }
  }
  return variance > 0 ? squares / variance : 0;
}

static double median_dispersion(const Job *job, int reach) {
  double values[MOST_DATES];
  int room = job->lines->periods.count - 2 * reach,
      count = (int)ps_min(MOST_DATES, 1 + room / reach);
  for (int k = 0; k < count; k++)
    values[k] = dispersion_at(job, reach + room * k / (int)ps_max(1, count - 1), reach);
  ps_sort(values, count);
  return values[(count - 1) / 2];
}

PsStatus ps_measure_edge_unit(const PsContext *context, const PsTimelines *lines, double *unit) {
  const double least_share = 0.25; /* of an edge, for series in which hardly anything changes */
  Job job = {lines, sample_stride(lines), ps_alloc_zero(lines->rows, sizeof *job.sums),
             ps_alloc(lines->rows, sizeof(int32_t))};
  PsStatus status = job.sums && job.partners ? PS_OK : PS_NO_MEMORY;
  *unit = least_share * lines->typical;
  for (int reach = (int)ps_max(1, lines->periods.count / 3); status == PS_OK && reach > 0;
       reach /= 3) {
    *unit = fmax(*unit, median_dispersion(&job, reach));
    status = ps_progress(context, NULL, -1);
  }
  free(job.sums);
  free(job.partners);
  return status;
}

double ps_measure_vertex_unit(const PsTimelines *lines, PsLabels labels) {
  double squares = 0, variance = 0;
  for (int64_t row = 0; row < lines->rows; row += sample_stride(lines)) {
    PsRowTimeline line = ps_timeline(lines, row);
    PsStepTies before = {PS_NO_GROUP};
    for (int step = 0; step < line.steps; step++) {
      PsStepTies now = ps_step_ties(lines, labels, line, step);
      if (now.group == before.group && now.strength > 0 && before.strength > 0) {
        double both = now.strength + before.strength, share = (now.within + before.within) / both;
        squares += pow(now.within / now.strength - before.within / before.strength, 2) *
                   now.strength * before.strength / both;
        variance += share * (1 - share);
      }
      before = now;
    }
  }
  return variance > 0 ? squares / variance : 0;
}
