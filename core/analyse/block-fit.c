#include "analyse/block-fit.h"

#include "linalg/panel-rows.h"
#include "linalg/scaled-operator.h"

#include <stdlib.h>

enum { MOST_STEPS = 10 };

/* The fit has settled when a step changes the label of no more than this share of the vertices. */
static const double SETTLED = 0.01;

/* Memberships below LEAST_PROBABILITY are set to 0, which keeps most rows sparse. Likewise, a group
 * gets no posterior probability if its log-odds against the best group are below LEAST_LOG_ODDS. */
static const float LEAST_PROBABILITY = 0.002F, LEAST_LOG_ODDS = -9;

/* The penalty on a group's log-odds if the vertex has no neighbour in that group. */
static const float OUT_OF_REACH = 20;

typedef struct {
  const PsBlockFit *fit;
  int64_t width;        /* the groups, rounded up to whole panels */
  PsPanels memberships; /* the two rows of a directed graph's vertex are equal */
  PsPanels neighbours;  /* each row's weight to each group, in units */
  PsScaledProduct product;
  double *scales; /* what turns weights into units */
  PsBlocks blocks;
  int stripes;
  double *sums; /* those of the blocks, for each stripe */
  float *room;  /* ROOM_ROWS rows for each stripe */
  /* A table for each side of the edges. It has a column for each group that a vertex could be in.
   * Row s holds the log-rates to neighbours in group s. The rows named by TableRow follow those. */
  float *tables[2];
  double *rates;
} Job;

typedef enum {
  EXPECTED, /* the weight that the model expects, for each unit of the vertex's strength */
  LOG_SIZE,
  DIAGONAL, /* of the log-rates */
  TABLE_ROWS,
} TableRow;

enum { OWN, WEIGHTS, ODDS, REACH, ROOM_ROWS };

double ps_mean_weight(const PsOperator *a) {
  double sum = 0;
  for (int64_t row = 0; row < ps_operator_order(a); row++)
    sum += ps_row_moments(a->sums, row).absolute;
  return sum / (double)ps_operator_entries(a);
}

double ps_block_unit(const PsOperator *a) {
  double mean = ps_mean_weight(a), squares = 0;
  for (int64_t row = 0; row < ps_operator_order(a); row++)
    squares += ps_row_moments(a->sums, row).squares;
  return fmax(squares / (double)ps_operator_entries(a) / mean, mean);
}

static int side_of(PsShape shape, int64_t row) {
  return shape.kind != PS_SYMMETRIC && row >= shape.left;
}

static int64_t stripe_start(const Job *job, int stripe) {
  return (int64_t)job->fit->a->shape.vertices * stripe / job->stripes;
}

static int team_of(const PsContext *context, const Job *job) {
  return ps_panels_team(context, job->memberships);
}

static void job_clear(Job *job) {
  free(job->memberships.data);
  free(job->neighbours.data);
  ps_scaled_product_clear(&job->product);
  free(job->scales);
  ps_blocks_clear(&job->blocks);
  free(job->sums);
  free(job->room);
  free(job->tables[0]);
  free(job->tables[1]);
  free(job->rates);
}

static PsStatus job_init(const PsContext *context, Job *job, const PsBlockFit *fit) {
  enum { MOST_SUMS = 1 << 22 };
  int64_t rows = ps_operator_order(fit->a), numbers = ps_blocks_numbers(fit->groups);
  int count = ps_panels_for(PS_SINGLE, fit->groups);
  *job = (Job){fit, (int64_t)count * PS_SINGLE_PANEL, .product = {fit->a}};
  job->stripes = (int)ps_min(ps_stripe_count(rows), ps_max(2, MOST_SUMS / numbers));
  job->sums = ps_alloc(job->stripes * numbers, sizeof(double));
  job->room = ps_alloc(job->width * job->stripes * ROOM_ROWS, sizeof(float));
  job->rates = ps_alloc(numbers, sizeof(double));
  for (int side = 0; side < 2; side++)
    job->tables[side] = ps_alloc_zero((fit->groups + TABLE_ROWS) * job->width, sizeof(float));
  if (fit->unit != 1 && !(job->product.left = job->scales = ps_alloc(rows, sizeof(double))))
    return PS_NO_MEMORY;
  if (!job->sums || !job->room || !job->rates || !job->tables[0] || !job->tables[1])
    return PS_NO_MEMORY;
  for (int64_t row = 0; job->scales && row < rows; row++) job->scales[row] = 1 / fit->unit;
  PS_TRY(ps_blocks_init(&job->blocks, fit->groups));
  PS_TRY(ps_panels_init(&job->memberships, PS_SINGLE, rows, count));
  PS_TRY(ps_panels_init(&job->neighbours, PS_SINGLE, rows, count));
#pragma omp parallel for num_threads(team_of(context, job)) schedule(static)
  for (int p = 0; p < count; p++) ps_panels_zero(ps_panels_view(job->memberships, p, 1));
  for (int64_t row = 0; row < rows; row++) {
    int32_t label = fit->labels[row % fit->a->shape.vertices];
    if (label != PS_NO_GROUP) ps_panels_set(job->memberships, row, label, 1);
  }
  return PS_OK;
}

static float *room_of(const Job *job, int stripe, int row) {
  return job->room + ((int64_t)stripe * ROOM_ROWS + row) * job->width;
}

static double strength_of(const Job *job, int64_t row) {
  return ps_row_moments(job->fit->a->sums, row).absolute / job->fit->unit;
}

/* Whether a row and all its neighbours belong to the group `label` with probability 1. In a large
 * graph most rows do. They can then be handled by reading two numbers, and not two whole rows. */
static bool is_interior(const Job *job, int64_t row, int32_t label) {
  const double rounding = 1e-5;
  return ps_panels_get(job->memberships, row, label) == 1 &&
         ps_panels_get(job->neighbours, row, label) >= (1 - rounding) * strength_of(job, row);
}

static void sum_stripe(const Job *job, int stripe) {
  int64_t groups = job->fit->groups, numbers = ps_blocks_numbers(job->fit->groups);
  double *ties = memset(job->sums + stripe * numbers, 0, (size_t)numbers * sizeof(double));
  double *sizes = ties + (job->blocks.sizes - job->blocks.ties);
  float *own = room_of(job, stripe, OWN), *weights = room_of(job, stripe, WEIGHTS);
  for (int64_t row = stripe_start(job, stripe); row < stripe_start(job, stripe + 1); row++) {
    int32_t label = job->fit->labels[row];
    bool sends = side_of(job->fit->a->shape, row) == 0;
    if (label == PS_NO_GROUP) continue;
    if (is_interior(job, row, label)) {
      sizes[label]++;
      ties[label * (groups + 1)] += sends ? strength_of(job, row) : 0;
      continue;
    }
    ps_panels_read_row(job->memberships, row, own);
    ps_panels_read_row(job->neighbours, row, weights);
    for (int64_t r = 0; r < groups; r++) {
      if (own[r] == 0) continue;
      sizes[r] += own[r];
      for (int64_t s = 0; sends && s < groups; s++) ties[r * groups + s] += own[r] * weights[s];
    }
  }
}

static void fill_tables(const Job *job) {
  const PsBlocks *blocks = &job->blocks;
  int64_t groups = blocks->groups;
  ps_blocks_rates(blocks, job->fit->general, job->rates);
  for (int side = 0; side < 2; side++)
    for (int64_t own = 0; own < groups; own++) {
      float *column = job->tables[side] + own;
      double expected = 0;
      for (int64_t other = 0; other < groups; other++) {
        double rate = job->rates[side ? other * groups + own : own * groups + other];
        column[other * job->width] = (float)log(rate / job->rates[groups - 1]);
        expected += rate * blocks->volumes[1 - side][other];
      }
      column[(groups + EXPECTED) * job->width] = (float)expected;
      column[(groups + DIAGONAL) * job->width] = column[own * job->width];
      column[(groups + LOG_SIZE) * job->width] =
          (float)(log(fmax(blocks->sizes[own], LEAST_PROBABILITY)));
    }
}

/* The M step: the blocks' sums, and the rates that fit them. */
static PsStatus fit_rates(const PsContext *context, Job *job) {
  int64_t numbers = ps_blocks_numbers(job->fit->groups);
  PS_TRY(ps_progress(context, "fitting blocks", -1));
  PS_TRY(ps_scaled_multiply(context, &job->product, job->memberships, job->neighbours));
#pragma omp parallel for num_threads(team_of(context, job)) schedule(dynamic)
  for (int stripe = 0; stripe < job->stripes; stripe++) sum_stripe(job, stripe);
  memset(job->blocks.ties, 0, (size_t)numbers * sizeof(double));
  for (int stripe = 0; stripe < job->stripes; stripe++)
    for (int64_t k = 0; k < numbers; k++) job->blocks.ties[k] += job->sums[stripe * numbers + k];
  ps_blocks_sum_volumes(&job->blocks);
  fill_tables(job);
  return PS_OK;
}

/* Adds the log-likelihood of a row's edges, for each group that its vertex could be in. Its
 * weight to each group is added to `reach`. */
static void add_evidence(const Job *job, int64_t row, float *restrict weights, float *restrict odds,
                         float *restrict reach) {
  const PsBlockFit *fit = job->fit;
  int64_t groups = fit->groups, width = job->width;
  const float *table = job->tables[side_of(fit->a->shape, row)];
  float strength = (float)strength_of(job, row);
  ps_panels_read_row(job->neighbours, row, weights);
  for (int64_t r = 0; r < width; r++) {
    odds[r] -= strength * table[(groups + EXPECTED) * width + r];
    reach[r] += weights[r];
  }
  /* The log-rates are relative to a rate between two different groups. In a planted partition all
   * such rates are equal, so only the diagonal is nonzero. */
  for (int64_t r = 0; !fit->general && r < groups; r++)
    odds[r] += weights[r] * table[(groups + DIAGONAL) * width + r];
  for (int64_t s = 0; fit->general && s < groups; s++)
    for (int64_t r = 0; weights[s] != 0 && r < groups; r++)
      odds[r] += weights[s] * table[s * width + r];
}

/* The E step for one vertex: the probability of each group. With `nearby`, only the groups of its
 * neighbours have any, which keeps the rows of a planted partition sparse. */
static const float *posterior(const Job *job, int stripe, int64_t vertex, bool nearby) {
  const PsOperator *a = job->fit->a;
  int64_t groups = job->fit->groups;
  float *odds = room_of(job, stripe, ODDS), best = -INFINITY, total = 0;
  memcpy(odds, job->tables[0] + (groups + LOG_SIZE) * job->width,
         (size_t)job->width * sizeof(float));
  float *reach = memset(room_of(job, stripe, REACH), 0, (size_t)job->width * sizeof(float));
  for (int64_t row = vertex; row < ps_operator_order(a); row += a->shape.vertices)
    add_evidence(job, row, room_of(job, stripe, WEIGHTS), odds, reach);
  for (int64_t r = 0; nearby && r < groups; r++) odds[r] -= reach[r] > 0 ? 0 : OUT_OF_REACH;
#pragma omp simd reduction(max : best)
  for (int64_t r = 0; r < groups; r++) best = odds[r] > best ? odds[r] : best;
  for (int64_t r = 0; r < groups; r++)
    total += odds[r] = odds[r] - best > LEAST_LOG_ODDS ? expf(odds[r] - best) : 0;
  for (int64_t r = 0; r < groups; r++) odds[r] *= 1 / total;
  return odds;
}

/* Returns the number of vertices whose label changed. */
static int64_t update_stripe(const Job *job, int stripe) {
  const PsBlockFit *fit = job->fit;
  float *own = room_of(job, stripe, OWN);
  /* `twin` is the offset to a vertex's second row, or 0 if it has only one. */
  int64_t moved = 0, twin = job->memberships.rows - fit->a->shape.vertices;
  for (int64_t vertex = stripe_start(job, stripe); vertex < stripe_start(job, stripe + 1);
       vertex++) {
    int32_t label = fit->labels[vertex];
    if (label == PS_NO_GROUP || (!fit->general && is_interior(job, vertex, label) &&
                                 is_interior(job, vertex + twin, label)))
      continue;
    const float *said = posterior(job, stripe, vertex, !fit->general);
    ps_panels_read_row(job->memberships, vertex, own);
    for (int r = 0; r < fit->groups; r++) {
      float mean = (own[r] + said[r]) / 2;
      own[r] = mean >= LEAST_PROBABILITY ? mean : 0;
    }
    for (int r = 0; own[label] <= 0.5F && r < fit->groups; r++)
      label = own[r] > own[label] ? r : label;
    moved += label != fit->labels[vertex];
    fit->labels[vertex] = label;
    for (int64_t row = vertex; row < job->memberships.rows; row += fit->a->shape.vertices)
      ps_panels_write_row(job->memberships, row, own);
  }
  return moved;
}

PsStatus ps_block_improve(const PsContext *context, const PsBlockFit *fit) {
  if (fit->groups < 2) return PS_OK;
  Job job;
  PsStatus status = job_init(context, &job, fit);
  for (int step = 0; status == PS_OK && step < MOST_STEPS; step++) {
    int64_t moved = 0;
    if ((status = fit_rates(context, &job)) != PS_OK) break;
#pragma omp parallel for num_threads(team_of(context, &job)) schedule(dynamic) reduction(+ : moved)
    for (int stripe = 0; stripe < job.stripes; stripe++) moved += update_stripe(&job, stripe);
    /* Never stop after the first step. The memberships start at 0 or 1 and move only half way, so
     * that step changes no label. */
    if (step > 0 && (double)moved <= SETTLED * fit->a->shape.vertices) break;
  }
  job_clear(&job);
  return status;
}

PsStatus ps_block_measure(const PsContext *context, const PsBlockFit *fit, PsBlocks *blocks,
                          double *confidence) {
  Job job;
  PsStatus status = job_init(context, &job, fit);
  if (status == PS_OK) status = fit_rates(context, &job);
  if (status == PS_OK && confidence) {
#pragma omp parallel for num_threads(team_of(context, &job)) schedule(dynamic)
    for (int stripe = 0; stripe < job.stripes; stripe++)
      for (int64_t v = stripe_start(&job, stripe); v < stripe_start(&job, stripe + 1); v++)
        confidence[v] =
            fit->labels[v] == PS_NO_GROUP ? 0 : posterior(&job, stripe, v, false)[fit->labels[v]];
  }
  *blocks = job.blocks;
  job.blocks = (PsBlocks){0};
  job_clear(&job);
  return status;
}
