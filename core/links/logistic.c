#include "links/logistic.h"

#include "base/tasks.h"
#include "linalg/dense.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The precisions of normal priors on the coefficients. They matter only in small graphs, where they
 * keep the fit nearly linear. */
static const double LINEAR_PENALTY = 1, QUADRATIC_PENALTY = 50;

enum { MOST_STEPS = 60, PARTS = 8, BLOCK = 256 };

/* Where a pass over the examples puts its sums. The Hessian has only its upper triangle. */
enum { LOSS, GRADIENT, HESSIAN = GRADIENT + PS_TERMS, SUMS = HESSIAN + PS_TERMS * PS_TERMS };

PsStatus ps_examples_add(PsExamples *examples, PsExample example) {
  if (examples->count == examples->capacity) {
    PS_TRY(ps_resize(&examples->items, 2 * examples->capacity + BLOCK, sizeof(PsExample)));
    examples->capacity = 2 * examples->capacity + BLOCK;
  }
  examples->items[examples->count++] = example;
  return PS_OK;
}

static inline void scale_signals(const PsLogistic *model, const float *signals,
                                 double *restrict z) {
  for (int k = 0; k < model->count; k++) {
    float value = signals[model->used[k]];
    value = value < model->least[k] ? model->least[k] : value;
    z[k] = ((value > model->most[k] ? model->most[k] : value) - model->centre[k]) * model->scale[k];
  }
}

static inline void expand(const PsLogistic *model, const float *signals, double *restrict terms) {
  double z[PS_SIGNALS] = {0};
  scale_signals(model, signals, z);
  *terms++ = 1;
#pragma GCC unroll PS_SIGNALS
  for (int k = 0; k < PS_SIGNALS; k++) {
    if (k == model->count) break;
    *terms++ = z[k];
#pragma GCC unroll PS_SIGNALS
    for (int other = 0; other <= k; other++) *terms++ = z[k] * z[other];
  }
}

double ps_logistic_log_odds(const PsLogistic *model, const float *signals) {
  double terms[PS_TERMS];
  expand(model, signals, terms);
  return ps_dot(terms, model->coefficients, ps_logistic_terms(model));
}

/* Adds a signal with its range and scale, unless it is constant. */
static void add_signal(const PsExamples *examples, int signal, PsLogistic *model) {
  const PsExample *first = examples->items, *end = first + examples->count;
  double count = (double)examples->count;
  double sum = 0, squares = 0;
  float least = INFINITY, most = -INFINITY;
  for (const PsExample *each = first; each < end; each++) {
    float value = each->signals[signal];
    sum += value;
    squares += (double)value * value;
    least = value < least ? value : least;
    most = value > most ? value : most;
  }
  double variance = squares / count - sum * sum / count / count;
  if (!(variance > 1e-9)) return;
  int at = model->count++;
  model->used[at] = signal;
  model->least[at] = least;
  model->most[at] = most;
  model->centre[at] = (float)(sum / count);
  model->scale[at] = (float)(1 / sqrt(variance));
}

bool ps_logistic_uses(const PsLogistic *model, int first, int end) {
  for (int k = 0; k < model->count; k++)
    if (model->used[k] >= first && model->used[k] < end) return true;
  return false;
}

static double overall_log_odds(const PsExamples *examples) {
  double weights[2] = {0};
  for (int64_t k = 0; k < examples->count; k++)
    weights[examples->items[k].outcome] += examples->items[k].weight;
  return log(weights[true] / weights[false]);
}

typedef struct {
  const PsExamples *examples;
  const PsLogistic *model;
} Job;

/* Sums the Hessian, the gradient and the loss over a part of the examples. */
static PsStatus sum_part(const PsContext *context, const void *data, int index, double *sums) {
  const Job *job = data;
  int width = ps_logistic_terms(job->model);
  double *rows = ps_alloc((int64_t)BLOCK * width, sizeof(double));
  if (!rows) return PS_NO_MEMORY;
  memset(sums, 0, SUMS * sizeof(double));
  int64_t end = job->examples->count * (index + 1) / PARTS;
  for (int64_t first = job->examples->count * index / PARTS; first < end; first += BLOCK) {
    int64_t count = ps_min(BLOCK, end - first);
    for (int64_t k = 0; k < count; k++) {
      const PsExample *example = &job->examples->items[first + k];
      double *terms = rows + k * width;
      expand(job->model, example->signals, terms);
      double odds = ps_dot(terms, job->model->coefficients, width), tail = exp(-fabs(odds));
      double chance = (odds > 0 ? 1 : tail) / (1 + tail);
      double slope = example->weight * (chance - example->outcome),
             root = sqrt(example->weight * tail) / (1 + tail);
      sums[LOSS] += example->weight * (log1p(tail) + fmax(0, example->outcome ? -odds : odds));
#pragma omp simd
      for (int c = 0; c < width; c++) {
        sums[GRADIENT + c] += slope * terms[c];
        terms[c] *= root;
      }
    }
    cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, width, (blasint)count, 1, rows, width, 1,
                sums + HESSIAN, width);
  }
  free(rows);
  return PS_OK;
}

/* Leaves the sums over all the parts, with the penalty, at the start of `sums`. */
static PsStatus sum_all(const PsContext *context, const Job *job, double *sums) {
  PS_TRY(ps_tasks_run(context, "fitting the blend", sum_part, job, PARTS, SUMS, sums));
  int64_t width = ps_logistic_terms(job->model), term = 1;
  for (int64_t part = 1; part < PARTS; part++)
    for (int64_t k = 0; k < HESSIAN + width * width; k++) sums[k] += sums[part * SUMS + k];
  double *hessian = sums + HESSIAN;
  for (int64_t row = 0; row < width; row++)
    for (int64_t c = 0; c < row; c++) hessian[row * width + c] = hessian[c * width + row];
  for (int signal = 0; signal < job->model->count; signal++)
    for (int k = 0; k < signal + 2; k++, term++) {
      double penalty = k == 0 ? LINEAR_PENALTY : QUADRATIC_PENALTY,
             value = job->model->coefficients[term];
      hessian[term * (width + 1)] += penalty;
      sums[GRADIENT + term] += penalty * value;
      sums[LOSS] += penalty * value * value / 2;
    }
  return PS_OK;
}

/* step = Hessian^-1 gradient. It uses up the Hessian. */
static PsStatus solve_step(int width, double *sums, double *step) {
  double values[PS_TERMS];
  PS_TRY(ps_dense_eigen(width, sums + HESSIAN, values));
  memset(step, 0, PS_TERMS * sizeof(double));
  for (int64_t k = 0; k < width; k++) {
    const double *vector = sums + HESSIAN + k * width;
    double along = values[k] > 0 ? ps_dot(vector, sums + GRADIENT, width) / values[k] : 0;
    for (int c = 0; c < width; c++) step[c] += along * vector[c];
  }
  return PS_OK;
}

PsStatus ps_logistic_extend(const PsContext *context, const PsExamples *examples, int first,
                            int end, PsLogistic *model) {
  /* Stop when twice the predicted gain in log-likelihood is below this. */
  const double settled = 0.1;
  double *sums = ps_alloc((int64_t)PARTS * SUMS, sizeof(double));
  if (!sums) return PS_NO_MEMORY;
  if (model->count == 0) model->coefficients[0] = overall_log_odds(examples);
  for (int signal = first; signal < end; signal++) add_signal(examples, signal, model);
  int width = ps_logistic_terms(model);
  double best[PS_TERMS], step[PS_TERMS] = {0}, least_loss = INFINITY, length = 1;
  memcpy(best, model->coefficients, sizeof best);
  PsStatus status = PS_OK;
  for (int k = 0; status == PS_OK && k < MOST_STEPS; k++) {
    for (int c = 0; c < PS_TERMS; c++) model->coefficients[c] = best[c] - length * step[c];
    if ((status = sum_all(context, &(Job){examples, model}, sums)) != PS_OK) break;
    if (!(sums[LOSS] < least_loss)) { /* the step went too far */
      length /= 4;
      continue;
    }
    least_loss = sums[LOSS];
    length = fmin(1, 4 * length);
    memcpy(best, model->coefficients, sizeof best);
    status = solve_step(width, sums, step);
    if (ps_dot(step, sums + GRADIENT, width) < settled) break;
  }
  memcpy(model->coefficients, best, sizeof best);
  model->loss = least_loss;
  free(sums);
  return status;
}
