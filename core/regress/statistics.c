#include "regress/statistics.h"

#include "base/tasks.h"
#include "linalg/dense.h"

#include <stdlib.h>

/* A task takes some replicates, its lanes, through all rows. One matrix product gives w'r for a
 * chunk of rows in every lane. The sandwich estimate can only lower a score. So it is computed only
 * for the few rows whose plain score exceeds their lane's largest so far. */

enum {
  CONTRASTS = 256, /* in a task, so that reading the rows costs much less than the product */
  SCORE_STRIPES = 8,
};

/* A subject that alone decides a contrast has no residual to show its noise. This bounds the factor
 * by which its residual is scaled up. */
static const double LEAST_KEPT = 0.02;

/* Two estimates of the noise in a sum of squares, times the degrees of freedom of the noise. */
typedef struct {
  double pooled, sandwich;
} Noise;

typedef struct {
  PsRegressionJob job;
  int lanes;
  double *observed; /* the contrasts */
  double *scores;
  Noise *noise; /* of each stripe of the scores */
} Shared;

typedef struct {
  const Shared *shared;
  int lanes;
  const double *contrasts;
  double *sandwich; /* for each lane, the weight of each subject's squared residual */
  double *z;        /* for each row and dimension of a chunk, w'r for each lane and contrast */
  double *squares;  /* of one row, in each lane */
  double *sums;     /* a row of lanes for each measure */
  double *errors;   /* room for a number for each subject */
  Noise *noise;     /* where the scores are found: the sum over the rows */
} Task;

static const PsLinearModel *model_of(const Shared *shared) { return shared->job.shuffles->model; }

static double *sums_of(const Task *task, int measure) {
  return task->sums + (int64_t)measure * task->lanes;
}

/* The score of a row whose sum of squares is `squares`, if the rest of its total is `noise`. */
static double score_of(const PsLinearModel *model, double squares, double noise) {
  return squares / (squares + noise) * (model->freedom + model->predictors) / model->predictors;
}

static Noise noise_of(const Task *task, const PsChunk *chunk, int row, int lane) {
  const PsLinearModel *model = model_of(task->shared);
  int64_t count = model->subjects, predictors = model->predictors;
  const double *contrasts = task->contrasts + lane * predictors * count, *restrict weights =
                                                                             task->sandwich +
                                                                             lane * count;
  double *restrict errors = task->errors, noise = 0;
  for (int64_t k = (int64_t)row * chunk->dim; k < (int64_t)(row + 1) * chunk->dim; k++) {
    const double *z = task->z + (k * task->lanes + lane) * predictors;
    memcpy(errors, chunk->residuals + k * count, (size_t)count * sizeof(double));
    for (int64_t c = 0; c < predictors; c++) {
#pragma omp simd
      for (int64_t t = 0; t < count; t++) errors[t] -= z[c] * contrasts[c * count + t];
    }
#pragma omp simd reduction(+ : noise)
    for (int64_t t = 0; t < count; t++) noise += weights[t] * errors[t] * errors[t];
  }
  return (Noise){chunk->totals[row] - task->squares[lane],
                 noise * model->freedom / model->predictors};
}

static double robust_score(const Task *task, int lane, Noise noise) {
  return score_of(model_of(task->shared), task->squares[lane], fmax(noise.pooled, noise.sandwich));
}

static void square_row(const Task *task, const PsChunk *chunk, int row) {
  int64_t predictors = model_of(task->shared)->predictors, width = task->lanes * predictors;
  double *restrict squares = task->squares;
  memset(squares, 0, (size_t)task->lanes * sizeof(double));
  for (int64_t k = (int64_t)row * chunk->dim; k < (int64_t)(row + 1) * chunk->dim; k++) {
    const double *restrict z = task->z + k * width;
    if (predictors == 1) {
#pragma omp simd
      for (int lane = 0; lane < task->lanes; lane++) squares[lane] += z[lane] * z[lane];
    }
    for (int64_t c = 0; predictors > 1 && c < predictors; c++)
      for (int lane = 0; lane < task->lanes; lane++)
        squares[lane] += z[lane * predictors + c] * z[lane * predictors + c];
  }
}

static void add_for_effect(const Task *task, const PsChunk *chunk, int row) {
  int64_t count = model_of(task->shared)->subjects;
  double *restrict whole = sums_of(task, PS_WHOLE), *restrict along = sums_of(task, PS_ALONG_WHOLE);
  for (int lane = 0; lane < task->lanes; lane++) whole[lane] += task->squares[lane];
  for (int64_t k = (int64_t)row * chunk->dim; k < (int64_t)(row + 1) * chunk->dim; k++) {
    double observed = ps_dot(task->shared->observed, chunk->residuals + k * count, count);
#pragma omp simd
    for (int lane = 0; lane < task->lanes; lane++)
      along[lane] += observed * task->z[k * task->lanes + lane];
  }
}

static void multiply(const Task *task, const PsChunk *chunk) {
  const PsLinearModel *model = model_of(task->shared);
  if (chunk->count > 0)
    ps_dense_inner_products(chunk->residuals, task->contrasts, (int64_t)chunk->count * chunk->dim,
                            model->subjects, task->lanes * model->predictors, task->z);
}

static void add_chunk(void *data, const PsChunk *chunk) {
  const Task *task = data;
  const PsRegressionJob *job = &task->shared->job;
  const double *restrict squares = task->squares;
  double *restrict sum = sums_of(task, PS_DIFFUSE), *restrict largest = sums_of(task, PS_LOCAL);
  multiply(task, chunk);
  for (int row = 0; row < chunk->count; row++) {
    double weight = ps_scatter_row_weight(job->scatter, chunk->totals[row]),
           plain = score_of(model_of(task->shared), 1, 0) / chunk->totals[row], excess = 0;
    square_row(task, chunk, row);
#pragma omp simd reduction(max : excess)
    for (int lane = 0; lane < task->lanes; lane++) {
      double own = plain * squares[lane] - largest[lane];
      sum[lane] += weight * squares[lane];
      excess = own > excess ? own : excess;
    }
    for (int lane = 0; excess > 0 && lane < task->lanes; lane++)
      if (plain * squares[lane] > largest[lane])
        largest[lane] =
            fmax(largest[lane], robust_score(task, lane, noise_of(task, chunk, row, lane)));
    if (job->effect) add_for_effect(task, chunk, row);
  }
}

static void score_chunk(void *data, const PsChunk *chunk) {
  const Task *task = data;
  multiply(task, chunk);
  for (int row = 0; row < chunk->count; row++) {
    square_row(task, chunk, row);
    Noise noise = noise_of(task, chunk, row, 0);
    task->shared->scores[chunk->rows[row]] = robust_score(task, 0, noise);
    task->noise->pooled += noise.pooled;
    task->noise->sandwich += noise.sandwich;
  }
}

/* A subject's leverage in the contrasts of a lane. */
static double leverage(const Task *task, int lane, int subject) {
  const PsLinearModel *model = model_of(task->shared);
  double sum = 0;
  for (int64_t c = (int64_t)lane * model->predictors; c < (int64_t)(lane + 1) * model->predictors;
       c++)
    sum += task->contrasts[c * model->subjects + subject] *
           task->contrasts[c * model->subjects + subject];
  return sum;
}

/* Free `task->sandwich`. */
static PsStatus task_init(Task *task, const Shared *shared, int lanes, const double *contrasts) {
  const PsResponses *responses = shared->job.responses;
  int64_t count = model_of(shared)->subjects, products = (int64_t)ps_chunk_room(responses) *
                                                         responses->basis->dim * lanes *
                                                         model_of(shared)->predictors;
  *task =
      (Task){shared, lanes, contrasts,
             ps_alloc_zero(lanes * (count + 1 + PS_MEASURES) + count + products, sizeof(double))};
  if (!task->sandwich) return PS_NO_MEMORY;
  task->squares = task->sandwich + lanes * count;
  task->sums = task->squares + lanes;
  task->errors = sums_of(task, PS_MEASURES);
  task->z = task->errors + count;
  for (int lane = 0; lane < lanes; lane++)
    for (int t = 0; t < count; t++) {
      double own = leverage(task, lane, t);
      task->sandwich[lane * count + t] =
          own / fmax(shared->job.scatter->nuisance.kept[t] - own, LEAST_KEPT);
    }
  return PS_OK;
}

/* A lane's sum of squares less its noise, in about its standard deviations. */
static double studentise(const Task *task, int lane) {
  const PsLinearModel *model = model_of(task->shared);
  const PsScatter *scatter = task->shared->job.scatter;
  double excess = sums_of(task, PS_DIFFUSE)[lane], coupling = 0, all = 0;
  for (int t = 0; t < model->subjects; t++) {
    double own = leverage(task, lane, t);
    all += scatter->coupling[t];
    coupling += own * scatter->coupling[t];
    excess -= own * scatter->noise[t];
  }
  return coupling > 0 ? excess * sqrt(model->predictors * all / 2) / coupling : 0;
}

static PsStatus run_task(const PsContext *context, const void *data, int index, double *out) {
  const Shared *shared = data;
  const PsRegressionJob *job = &shared->job;
  const PsNuisance *nuisance = &job->scatter->nuisance;
  int first = index * shared->lanes,
      lanes = (int)ps_min(shared->lanes, job->replicates + 1 - first);
  int64_t count = model_of(shared)->subjects;
  double *contrasts = ps_alloc(count * lanes * model_of(shared)->predictors, sizeof(double));
  if (!contrasts) return PS_NO_MEMORY;
  Task task = {0};
  memset(out, 0, (size_t)shared->lanes * PS_MEASURES * sizeof(double));
  PsStatus status = ps_contrasts_draw(job->shuffles, nuisance, first, lanes, contrasts);
  if (status == PS_OK) status = task_init(&task, shared, lanes, contrasts);
  if (status == PS_OK)
    status = ps_responses_visit(context, job->responses, nuisance, 0, 1, add_chunk, &task);
  for (int lane = 0; status == PS_OK && lane < lanes; lane++) {
    double *own = out + (int64_t)lane * PS_MEASURES;
    for (int measure = 0; measure < PS_MEASURES; measure++)
      own[measure] = sums_of(&task, measure)[lane];
    own[PS_DIFFUSE] = studentise(&task, lane);
    if (job->effect) own[PS_OVERLAP] = ps_dot(shared->observed, contrasts + lane * count, count);
  }
  free(task.sandwich);
  free(contrasts);
  return status;
}

static PsStatus score_stripe(const PsContext *context, const void *data, int stripe, double *out) {
  const Shared *shared = data;
  Task task;
  PS_TRY(task_init(&task, shared, 1, shared->observed));
  task.noise = &shared->noise[stripe];
  PsStatus status =
      ps_responses_visit(context, shared->job.responses, &shared->job.scatter->nuisance, stripe,
                         SCORE_STRIPES, score_chunk, &task);
  free(task.sandwich);
  return status;
}

/* The effect size takes the replicates for draws of the observed contrast's noise. They have the
 * pooled noise, so the part of each that is not along the observed Z is scaled to the sandwich
 * estimate. That cannot be done if one subject alone decides the contrast. */
static void match_noise(const Shared *shared, double *values) {
  Noise sum = {0};
  for (int stripe = 0; stripe < SCORE_STRIPES; stripe++) {
    sum.pooled += shared->noise[stripe].pooled;
    sum.sandwich += shared->noise[stripe].sandwich;
  }
  for (int t = 0; t < model_of(shared)->subjects; t++) {
    double kept = shared->job.scatter->nuisance.kept[t], own = pow(shared->observed[t], 2);
    if (kept > PS_LEAST_KEPT && kept - own < PS_LEAST_KEPT) return;
  }
  double ratio = sum.pooled > 0 ? sum.sandwich / sum.pooled : 1, observed = values[PS_WHOLE];
  for (int64_t k = 1; k <= shared->job.replicates; k++) {
    double *own = values + k * PS_MEASURES, shared_part = own[PS_OVERLAP] * observed,
           inner = own[PS_ALONG_WHOLE] - shared_part,
           rest = own[PS_WHOLE] - own[PS_OVERLAP] * (shared_part + 2 * inner);
    own[PS_ALONG_WHOLE] = shared_part + sqrt(ratio) * inner;
    own[PS_WHOLE] = own[PS_OVERLAP] * (shared_part + 2 * sqrt(ratio) * inner) + ratio * rest;
  }
}

PsStatus ps_regression_measure(const PsContext *context, PsRegressionJob job,
                               PsMeasures *measures) {
  const PsLinearModel *model = job.shuffles->model;
  int lanes = CONTRASTS / model->predictors, tasks = job.replicates / lanes + 1;
  *measures = (PsMeasures){ps_alloc((int64_t)tasks * lanes * PS_MEASURES, sizeof(double)),
                           ps_alloc_zero(ps_responses_rows(job.responses), sizeof(double))};
  Shared shared = {job, lanes,
                   ps_alloc((int64_t)model->predictors * model->subjects, sizeof(double)),
                   measures->scores, (Noise[SCORE_STRIPES]){{0}}};
  PsStatus status = measures->values && measures->scores && shared.observed ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK)
    status = ps_contrasts_draw(job.shuffles, &job.scatter->nuisance, 0, 1, shared.observed);
  if (status == PS_OK)
    status = ps_tasks_run(context, "scoring", score_stripe, &shared, SCORE_STRIPES, 0, NULL);
  if (status == PS_OK)
    status = ps_tasks_run(context, "running replicates", run_task, &shared, tasks,
                          lanes * PS_MEASURES, measures->values);
  if (status == PS_OK && job.effect) match_noise(&shared, measures->values);
  free(shared.observed);
  return status;
}
