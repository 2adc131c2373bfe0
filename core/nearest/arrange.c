#include "nearest/nearest.h"

#include "base/tasks.h"

#include <string.h>

enum {
  BLOCK = 128,  /* the rows of a block, but for the last */
  PROBES = 256, /* the sample of rows from which the direction of a split is found */
  ROUNDS = 4,   /* of 2-means on those */
};

/* Rows `first` up to `end` of the order. */
typedef struct {
  int64_t first, end;
} Range;

/* Sets `line` to the difference between the two means that 2-means finds on a sample of the rows.
 * The initial split is by similarity to the first sampled row: above or below the average. */
static void find_line(PsUnitRows rows, const PsLink *order, int64_t count, float *line) {
  int64_t probes = ps_min(count, PROBES);
  const float *probe[PROBES];
  float sides[PROBES];
  for (int64_t k = 0; k < probes; k++) {
    probe[k] = ps_unit_row(rows, order[k * count / probes].target);
    sides[k] = ps_float_dot(probe[0], probe[k], rows.dim);
  }
  for (int round = 0; round < ROUNDS; round++) {
    float middle = 0;
    for (int64_t k = 0; k < probes; k++) middle += sides[k] / (float)probes;
    int64_t above = 0;
    for (int64_t k = 0; k < probes; k++) above += sides[k] > middle;
    memset(line, 0, (size_t)rows.dim * sizeof(float));
    for (int64_t k = 0; k < probes; k++) {
      float share = sides[k] > middle ? 1 / (float)above : -1 / (float)(probes - above);
      for (int c = 0; c < rows.dim; c++) line[c] += share * probe[k][c];
    }
    for (int64_t k = 0; k < probes; k++) sides[k] = ps_float_dot(line, probe[k], rows.dim);
  }
}

/* Sorts a range of rows by their projection on its line, and returns where to split it. The split
 * is at the block boundary nearest the mean projection, within the middle half of the range. */
static int64_t cut_range(PsUnitRows rows, PsLink *order, Range range, float *line) {
  int64_t count = range.end - range.first, blocks = ps_ceil_div(count, BLOCK), above = 0;
  PsLink *own = order + range.first;
  double mean = 0;
  find_line(rows, own, count, line);
  for (int64_t k = 0; k < count; k++) {
    own[k].score = ps_float_dot(line, ps_unit_row(rows, own[k].target), rows.dim);
    mean += own[k].score / (double)count;
  }
  qsort(own, (size_t)count, sizeof(PsLink), ps_links_by_score);
  while (above < count && own[above].score > mean) above++;
  int64_t least = ps_ceil_div(blocks, 4);
  return range.first + BLOCK * ps_max(least, ps_min(blocks - least, (above + BLOCK / 2) / BLOCK));
}

typedef struct {
  PsUnitRows rows;
  PsLink *order;
  Range *ranges;
  int64_t *cuts;
} Level;

static PsStatus cut_task(const PsContext *context, const void *job, int index, double *unused) {
  const Level *level = job;
  float *line = ps_alloc(level->rows.dim, sizeof(float));
  if (!line) return PS_NO_MEMORY;
  level->cuts[index] = cut_range(level->rows, level->order, level->ranges[index], line);
  free(line);
  return PS_OK;
}

/* Cuts all the ranges of one level of the tree at once, until each is a block. */
static PsStatus cut_all(const PsContext *context, Level *level, Range *next) {
  int count = level->rows.count > BLOCK;
  level->ranges[0] = (Range){0, level->rows.count};
  while (count > 0) {
    PS_TRY(ps_tasks_run(context, NULL, cut_task, level, count, 0, NULL));
    int kept = 0;
    for (int k = 0; k < count; k++) {
      Range range = level->ranges[k];
      int64_t cut = level->cuts[k];
      if (cut - range.first > BLOCK) next[kept++] = (Range){range.first, cut};
      if (range.end - cut > BLOCK) next[kept++] = (Range){cut, range.end};
    }
    count = kept;
    memcpy(level->ranges, next, (size_t)count * sizeof(Range));
  }
  return PS_OK;
}

PsStatus ps_rows_arrange(const PsContext *context, PsUnitRows *rows, int32_t *names) {
  int64_t count = rows->count, blocks = ps_ceil_div(count, BLOCK);
  Level level = {*rows, ps_alloc(count, sizeof(PsLink)), ps_alloc(2 * blocks, sizeof(Range)),
                 ps_alloc(blocks, sizeof(int64_t))};
  float *arranged = ps_alloc(count * rows->dim, sizeof(float));
  PsStatus status = level.order && level.ranges && level.cuts && arranged ? PS_OK : PS_NO_MEMORY;
  for (int32_t k = 0; status == PS_OK && k < count; k++) level.order[k] = (PsLink){k};
  if (status == PS_OK) status = cut_all(context, &level, level.ranges + blocks);
  if (status == PS_OK) {
    for (int64_t k = 0; k < count; k++) {
      memcpy(arranged + k * rows->dim, ps_unit_row(*rows, level.order[k].target),
             (size_t)rows->dim * sizeof(float));
      level.order[k].target = names[level.order[k].target];
    }
    for (int64_t k = 0; k < count; k++) names[k] = level.order[k].target;
    float *old = rows->values;
    rows->values = arranged;
    arranged = old;
  }
  free(arranged);
  free(level.order);
  free(level.ranges);
  free(level.cuts);
  return status;
}
