#include "links/logistic.h"

#include "base/tasks.h"
#include "linalg/dense.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The precisions of normal priors on the coefficients. They matter only in small graphs, where they
 * keep the fit nearly linear. */
static const double LINEAR_PENALTY = 1, QUADRATIC_PENALTY = 20;

enum { MOST_STEPS = 60, PARTS = 8, BLOCK = 256 };

/* What a pass over the examples sums. */
enum { GRADIENT = PS_TERMS * PS_TERMS, LOSS = GRADIENT + PS_TERMS, SUMS };

PsStatus ps_examples_add(PsExamples *examples, PsExample example) {
  if (examples->count == examples->capacity) {
    PS_TRY(ps_resize(&examples->items, 2 * examples->capacity + BLOCK, sizeof(PsExample)));
    examples->capacity = 2 * examples->capacity + BLOCK;
  }
  examples->items[examples->count++] = example;
  return PS_OK;
}

/* The constant, the signals, and then their products. */
static inline void expand(const PsLogistic *model, const float *signals, double *restrict terms) {
  double z[PS_SIGNALS];
  for (int k = 0; k < PS_SIGNALS; k++) {
    float value = signals[k] < model->least[k] ? model->least[k] : signals[k];
    z[k] = ((value > model->most[k] ? model->most[k] : value) - model->centre[k]) * model->scale[k];
  }
  *terms++ = 1;
  for (int k = 0; k < PS_SIGNALS; k++) *terms++ = z[k];
#pragma GCC unroll 8
  for (int k = 0; k < PS_SIGNALS; k++)
    for (int other = k; other < PS_SIGNALS; other++) *terms++ = z[k] * z[other];
}

double ps_logistic_log_odds(const PsLogistic *model, const float *signals) {
  double terms[PS_TERMS];
  expand(model, signals, terms);
  return ps_dot(terms, model->coefficients, PS_TERMS);
}

/* Sets the ranges and scales, and starts from the constant that fits. */
static void standardise(const PsExamples *examples, PsLogistic *model) {
  const PsExample *first = examples->items, *end = first + examples->count;
  double weights[2] = {0}, count = (double)examples->count;
  *model = (PsLogistic){0};
  for (int k = 0; k < PS_SIGNALS; k++) {
    double sum = 0, squares = 0;
    float least = INFINITY, most = -INFINITY;
    for (const PsExample *each = first; each < end; each++) {
      float value = each->signals[k];
      sum += value;
      squares += (double)value * value;
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    double variance = squares / count - sum * sum / count / count;
    model->least[k] = least;
    model->most[k] = most;
    model->centre[k] = (float)(sum / count);
    model->scale[k] = variance > 1e-9 ? (float)(1 / sqrt(variance)) : 0;
  }
  for (const PsExample *each = first; each < end; each++) weights[each->outcome] += each->weight;
  model->coefficients[0] = log(weights[true] / weights[false]);
}

typedef struct {
  const PsExamples *examples;
  const PsLogistic *model;
} Job;

/* Sums the Hessian, the gradient and the loss over a part of the examples. */
static PsStatus sum_part(const PsContext *context, const void *data, int index, double *sums) {
  const Job *job = data;
  double *rows = ps_alloc((int64_t)BLOCK * PS_TERMS, sizeof(double));
  if (!rows) return PS_NO_MEMORY;
  memset(sums, 0, SUMS * sizeof(double));
  int64_t end = job->examples->count * (index + 1) / PARTS;
  for (int64_t first = job->examples->count * index / PARTS; first < end; first += BLOCK) {
    int64_t count = ps_min(BLOCK, end - first);
    for (int64_t k = 0; k < count; k++) {
      const PsExample *example = &job->examples->items[first + k];
      double *terms = rows + k * PS_TERMS;
      expand(job->model, example->signals, terms);
      double odds = ps_dot(terms, job->model->coefficients, PS_TERMS), tail = exp(-fabs(odds));
      double chance = (odds > 0 ? 1 : tail) / (1 + tail);
      double slope = example->weight * (chance - example->outcome),
             root = sqrt(example->weight * tail) / (1 + tail);
      sums[LOSS] += example->weight * (log1p(tail) + fmax(0, example->outcome ? -odds : odds));
      for (int c = 0; c < PS_TERMS; c++) {
        sums[GRADIENT + c] += slope * terms[c];
        terms[c] *= root;
      }
    }
    ps_dense_add_cross(rows, PS_TERMS, rows, PS_TERMS, count, sums);
  }
  free(rows);
  return PS_OK;
}

/* Leaves the sums over all the parts, with the penalty, at the start of `sums`. */
static PsStatus sum_all(const PsContext *context, const Job *job, double *sums) {
  PS_TRY(ps_tasks_run(context, "fitting the blend", sum_part, job, PARTS, SUMS, sums));
  for (int k = SUMS; k < PARTS * SUMS; k++) sums[k % SUMS] += sums[k];
  for (int64_t c = 1; c < PS_TERMS; c++) {
    double penalty = c <= PS_SIGNALS ? LINEAR_PENALTY : QUADRATIC_PENALTY,
           value = job->model->coefficients[c];
    sums[c * (PS_TERMS + 1)] += penalty;
    sums[GRADIENT + c] += penalty * value;
    sums[LOSS] += penalty * value * value / 2;
  }
  return PS_OK;
}

/* step = Hessian^-1 gradient. It uses up the Hessian. */
static PsStatus solve_step(double *sums, double *step) {
  double values[PS_TERMS];
  PS_TRY(ps_dense_eigen(PS_TERMS, sums, values));
  memset(step, 0, PS_TERMS * sizeof(double));
  for (int64_t k = 0; k < PS_TERMS; k++) {
    const double *vector = sums + k * PS_TERMS;
    double along = values[k] > 0 ? ps_dot(vector, sums + GRADIENT, PS_TERMS) / values[k] : 0;
    for (int c = 0; c < PS_TERMS; c++) step[c] += along * vector[c];
  }
  return PS_OK;
}

PsStatus ps_logistic_fit(const PsContext *context, const PsExamples *examples, PsLogistic *model) {
  /* Stop when twice the predicted gain in log-likelihood is below this. */
  const double settled = 0.1;
  double *sums = ps_alloc((int64_t)PARTS * SUMS, sizeof(double));
  if (!sums) return PS_NO_MEMORY;
  standardise(examples, model);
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
    status = solve_step(sums, step);
    if (ps_dot(step, sums + GRADIENT, PS_TERMS) < settled) break;
  }
  memcpy(model->coefficients, best, sizeof best);
  free(sums);
  return status;
}
