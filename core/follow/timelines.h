/* A series turned around, so that each row's ties in all periods lie together.
 *
 * A row has a step for each period in which it has a tie. It takes 4 bytes for an entry, 4 more for
 * a weight, 12 for a step, and 4 for each row in each period. */
#pragma once

#include "follow/periods.h"

typedef struct {
  PsPeriods periods;
  int64_t rows;
  int64_t *first_step;  /* of each row, and one more */
  int32_t *period_of;   /* each step */
  int64_t *first_entry; /* of each step, and one more */
  int32_t *targets;
  float *weights;  /* divided by the largest magnitude; NULL when all are 1 */
  float typical;   /* the positive weight in which a typical unit of weight lies; 0 if none */
  float *activity; /* for each row, the running sums of activity.h */
} PsTimelines;

/* Borrows the graphs. Clear the timelines, whatever the status. */
PsStatus ps_timelines_init(const PsContext *context, PsPeriods periods, PsTimelines *lines);
void ps_timelines_clear(PsTimelines *lines);

/* One row's part of the timelines. Its steps are numbered from 0. */
typedef struct {
  int64_t row;
  int steps;
  const int32_t *period_of;
  const int64_t *first_entry;
} PsRowTimeline;

static inline PsRowTimeline ps_timeline(const PsTimelines *lines, int64_t row) {
  int64_t first = lines->first_step[row];
  return (PsRowTimeline){row, (int)(lines->first_step[row + 1] - first), lines->period_of + first,
                         lines->first_entry + first};
}

/* The first step in that period or later. */
static inline int ps_step_at(PsRowTimeline line, int period) {
  return (int)ps_lower_bound(line.period_of, line.steps, period);
}

static inline int64_t ps_timelines_entries(const PsTimelines *lines) {
  return lines->first_entry[lines->first_step[lines->rows]];
}

static inline float ps_tie_weight(const PsTimelines *lines, int64_t entry) {
  return lines->weights ? lines->weights[entry] : 1;
}

/* What a tie counts towards a community: nothing if it is negative, and at most two typical ones.
 */
static inline float ps_tie_bond(const PsTimelines *lines, int64_t entry) {
  float weight = ps_tie_weight(lines, entry), most = 2 * lines->typical;
  return weight < 0 ? 0 : weight > most ? most : weight;
}

static inline const float *ps_activity_sums(const PsTimelines *lines, int64_t row) {
  return lines->activity + row * (lines->periods.count + 1);
}

/* A row's activity, summed over the periods from `first` up to `end`. */
static inline float ps_activity(const PsTimelines *lines, int64_t row, int first, int end) {
  return ps_activity_sums(lines, row)[end] - ps_activity_sums(lines, row)[first];
}

/* Work on the vertices is cut into parts, whose number depends only on the series. */
int ps_timelines_parts(const PsTimelines *lines);

/* The first of `count` items that belongs to a part. */
static inline int64_t ps_part_start(const PsTimelines *lines, int64_t count, int part) {
  return count * part / ps_timelines_parts(lines);
}
