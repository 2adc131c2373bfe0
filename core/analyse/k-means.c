#include "analyse/k-means.h"

#include "base/tasks.h"
#include "linalg/dense.h"
#include "linalg/panel-rows.h"

#include <stdlib.h>

/* The sample has SAMPLE rows, or ROWS_A_GROUP for each group if that is more. */
enum { SAMPLE = 4000, ROWS_A_GROUP = 40, MOST_STEPS = 30, BLOCK = 256 };

/* The cost of one random start is proportional to the number of groups. So the number of starts is
 * about GROUPS_OF_ALL_STARTS over the number of groups, within these limits. */
enum { LEAST_STARTS = 2, MOST_STARTS = 10, GROUPS_OF_ALL_STARTS = 128 };

typedef struct {
  PsPanels x;
  int64_t dim;
  int groups;
  uint64_t seed;
  int64_t size;
  double *sample; /* size x dim */
  /* The centres from the best start. They are the columns of a matrix of dim + 1 rows. The last row
   * holds half of each centre's squared length. */
  const double *centres;
  int32_t count;
  int32_t *labels;
} Job;

static int64_t centres_size(const Job *job) { return (job->dim + 1) * job->groups; }

static void set_centre(const Job *job, double *centres, int group, const double *sum, double size) {
  for (int64_t c = 0; c < job->dim; c++) centres[c * job->groups + group] = sum[c] / size;
  centres[job->dim * job->groups + group] = ps_dot(sum, sum, job->dim) / (2 * size * size);
}

/* Labels up to BLOCK rows. Returns their summed squared distances, less their squared lengths. */
static double label_block(const Job *job, const double *centres, const double *rows, int64_t count,
                          double *room, int32_t *labels) {
  const double *halves = centres + job->dim * job->groups;
  double cost = 0;
  ps_dense_multiply(rows, centres, count, (int)job->dim, job->groups, room);
  for (int64_t row = 0; row < count; row++) {
    double best = -INFINITY;
    int32_t label = 0;
    for (int k = 0; k < job->groups; k++) {
      double nearness = room[row * job->groups + k] - halves[k];
      label = nearness > best ? k : label;
      best = nearness > best ? nearness : best;
    }
    labels[row] = label;
    cost -= 2 * best;
  }
  return cost;
}

/* Draws each centre in proportion to the squared distance from those before it, and keeps the best
 * of a few such draws (greedy k-means++: Arthur and Vassilvitskii 2007). */
static PsStatus seed_centres(const Job *job, PsRandom *random, double *centres) {
  enum { DRAWS = 4 };
  int64_t size = job->size, dim = job->dim;
  double *nearest = ps_alloc((2 + DRAWS) * size + DRAWS * dim, sizeof(double));
  if (!nearest) return PS_NO_MEMORY;
  double *squares = nearest + size, *distances = squares + size, *drawn = distances + DRAWS * size;
  double total = 0;
  for (int64_t row = 0; row < size; row++) {
    squares[row] = ps_dot(job->sample + row * dim, job->sample + row * dim, dim);
    total += nearest[row] = 4; /* no two rows of length 1 are further apart */
  }
  for (int group = 0; group < job->groups; group++) {
    int64_t rows[DRAWS] = {0};
    double totals[DRAWS] = {0};
    for (int k = 0; k < DRAWS; k++) {
      double rest = ps_random_unit(random) * total;
      while (rows[k] + 1 < size && (rest -= nearest[rows[k]]) > 0) rows[k]++;
      for (int64_t c = 0; c < dim; c++) drawn[c * DRAWS + k] = job->sample[rows[k] * dim + c];
    }
    ps_dense_multiply(job->sample, drawn, size, (int)dim, DRAWS, distances);
    for (int64_t row = 0; row < size; row++)
      for (int k = 0; k < DRAWS; k++) {
        double square = squares[row] + squares[rows[k]] - 2 * distances[row * DRAWS + k];
        square = square > 0 ? square : 0;
        totals[k] += distances[row * DRAWS + k] = square < nearest[row] ? square : nearest[row];
      }
    int best = 0;
    for (int k = 1; k < DRAWS; k++) best = totals[k] < totals[best] ? k : best;
    for (int64_t row = 0; row < size; row++) nearest[row] = distances[row * DRAWS + best];
    total = totals[best];
    set_centre(job, centres, group, job->sample + rows[best] * dim, 1);
  }
  free(nearest);
  return PS_OK;
}

/* One start of Lloyd's algorithm. `out` gets the centres, and then their cost. */
static PsStatus fit_centres(const PsContext *context, const void *data, int index, double *out) {
  const double settled = 1e-4; /* stop when the cost falls by less than this for each row */
  const Job *job = data;
  PsRandom random = {ps_derive(job->seed, (uint64_t)index)};
  int64_t dim = job->dim;
  PS_TRY(seed_centres(job, &random, out));
  double *sums = ps_alloc(centres_size(job) + (int64_t)BLOCK * job->groups, sizeof(double));
  if (!sums) return PS_NO_MEMORY;
  double *sizes = sums + dim * job->groups, cost = INFINITY;
  for (int step = 0; step < MOST_STEPS; step++) {
    double before = cost;
    cost = 0;
    memset(sums, 0, (size_t)centres_size(job) * sizeof(double));
    for (int64_t first = 0; first < job->size; first += BLOCK) {
      int32_t labels[BLOCK];
      int64_t count = ps_min(BLOCK, job->size - first);
      const double *rows = job->sample + first * dim;
      cost += label_block(job, out, rows, count, sizes + job->groups, labels);
      for (int64_t row = 0; row < count; row++) {
        sizes[labels[row]]++;
        for (int64_t c = 0; c < dim; c++) sums[labels[row] * dim + c] += rows[row * dim + c];
      }
    }
    for (int k = 0; k < job->groups; k++)
      if (sizes[k] > 0) set_centre(job, out, k, sums + k * dim, sizes[k]);
    if (before - cost < settled * (double)job->size) break;
  }
  out[centres_size(job)] = cost;
  free(sums);
  return PS_OK;
}

static void copy_row(PsPanels x, int64_t row, double *out) {
  for (int p = 0; p < x.count; p++)
    for (int c = 0; c < PS_SINGLE_PANEL; c++) *out++ = ((const float *)ps_panels_row(x, p, row))[c];
}

enum { BLOCKS_A_TASK = 16 };

static PsStatus place_rows(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  double *rows = ps_alloc(BLOCK * (job->dim + job->groups), sizeof(double));
  if (!rows) return PS_NO_MEMORY;
  int64_t end = ps_min(job->count, (index + 1L) * BLOCKS_A_TASK * BLOCK);
  for (int64_t first = (int64_t)index * BLOCKS_A_TASK * BLOCK; first < end; first += BLOCK) {
    int32_t labels[BLOCK];
    int64_t count = ps_min(BLOCK, end - first);
    for (int64_t k = 0; k < count; k++) copy_row(job->x, first + k, rows + k * job->dim);
    label_block(job, job->centres, rows, count, rows + BLOCK * job->dim, labels);
    for (int64_t k = 0; k < count; k++)
      if (job->labels[first + k] != PS_NO_GROUP) job->labels[first + k] = labels[k];
  }
  free(rows);
  return PS_OK;
}

/* Selection sampling: each row is taken with the chance that fills the sample exactly. */
static PsStatus draw_sample(Job *job) {
  int64_t rest = 0, taken = 0;
  for (int32_t row = 0; row < job->count; row++) rest += job->labels[row] != PS_NO_GROUP;
  job->size = ps_min(rest, ps_max(SAMPLE, (int64_t)ROWS_A_GROUP * job->groups));
  job->sample = ps_alloc(job->size * job->dim, sizeof(double));
  if (!job->sample) return PS_NO_MEMORY;
  PsRandom random = {ps_derive(job->seed, MOST_STARTS)};
  for (int32_t row = 0; row < job->count; row++)
    if (job->labels[row] != PS_NO_GROUP && ps_random_below(&random, rest--) < job->size - taken)
      copy_row(job->x, row, job->sample + job->dim * taken++);
  return PS_OK;
}

/* A group is empty only if there are too few distinct rows. Each empty group then takes a row from
 * a group that has more than one. */
static PsStatus fill_empty_groups(const Job *job) {
  int32_t *sizes = ps_alloc_zero(job->groups, sizeof(int32_t)), *labels = job->labels, row = 0;
  if (!sizes) return PS_NO_MEMORY;
  for (int32_t k = 0; k < job->count; k++)
    if (labels[k] != PS_NO_GROUP) sizes[labels[k]]++;
  for (int group = 0; group < job->groups; group++)
    for (; sizes[group] == 0 && row < job->count; row++)
      if (labels[row] != PS_NO_GROUP && sizes[labels[row]] > 1) {
        sizes[labels[row]]--;
        sizes[labels[row] = group]++;
      }
  free(sizes);
  return PS_OK;
}

PsStatus ps_k_means(const PsContext *context, PsPanels x, int32_t count, int groups, uint64_t seed,
                    int32_t *labels) {
  Job job = {x, ps_panels_columns(x), groups, ps_derive(seed, PS_STREAM_CENTRES), .count = count};
  job.labels = labels;
  int starts =
      (int)ps_max(LEAST_STARTS, ps_min(MOST_STARTS, GROUPS_OF_ALL_STARTS / groups / 2 * 2));
  int64_t size = centres_size(&job);
  double *fits = ps_alloc(starts * (size + 1), sizeof(double));
  PsStatus status = fits ? draw_sample(&job) : PS_NO_MEMORY;
  if (status == PS_OK)
    status = ps_tasks_run(context, "k-means", fit_centres, &job, starts, (int)size + 1, fits);
  job.centres = fits;
  for (int k = 1; status == PS_OK && k < starts; k++)
    if (fits[k * (size + 1) + size] < job.centres[size]) job.centres = fits + k * (size + 1);
  if (status == PS_OK)
    status = ps_tasks_run(context, "k-means", place_rows, &job,
                          (int)ps_ceil_div(count, (int64_t)BLOCKS_A_TASK * BLOCK), 0, NULL);
  if (status == PS_OK) status = fill_empty_groups(&job);
  free(fits);
  free(job.sample);
  return status;
}
