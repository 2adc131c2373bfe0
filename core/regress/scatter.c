#include "regress/scatter.h"

#include "base/tasks.h"
#include "linalg/dense.h"

#include <stdlib.h>

enum {
  MOST_STRIPES = 8,
  MOST_ROUNDS = 4, /* of new gains */
  PROBES = 32, /* the random vectors that estimate `coupling`; it is exact up to so many subjects */
};

/* This share of the mean total is the floor, so that rows with hardly any data get little weight.
 */
static const double NOISE_FLOOR = 0.1;

/* This share of the mean variance is added to each subject's. No weight can then be extreme. */
static const double LEAST_VARIANCE = 0.004;

/* The gains are final once none changes by a larger share. */
static const double SETTLED = 0.01;

/* A pass sums these, then each subject's squares, and then the probes times the residuals' Gram
 * matrix. */
enum { SIZE, TOTALS, ROWS, SQUARES };

typedef struct {
  const PsResponses *responses;
  const PsScatter *scatter;
  int stripes, probes;
  const double *probe;
} Pass;

typedef struct {
  const Pass *pass;
  double *sums, *along;
} Stripe;

static int64_t sums_in(const Pass *pass) {
  return SQUARES + (int64_t)(1 + pass->probes) * pass->scatter->nuisance.model->subjects;
}

static void add_chunk(void *data, const PsChunk *chunk) {
  const Stripe *stripe = data;
  const Pass *pass = stripe->pass;
  int subjects = pass->scatter->nuisance.model->subjects;
  int64_t numbers = (int64_t)chunk->count * chunk->dim;
  double *restrict squares = stripe->sums + SQUARES;
  bool probing = pass->probes > 0 && numbers > 0;
  stripe->sums[SIZE] = chunk->size;
  stripe->sums[ROWS] += chunk->count;
  for (int k = 0; k < chunk->count; k++) stripe->sums[TOTALS] += chunk->totals[k];
  if (probing)
    ps_dense_inner_products(chunk->residuals, pass->probe, numbers, subjects, pass->probes,
                            stripe->along);
  for (int64_t k = 0; k < numbers; k++) {
    const double *restrict own = chunk->residuals + k * subjects;
    double weight = ps_scatter_row_weight(pass->scatter, chunk->totals[k / chunk->dim]);
#pragma omp simd
    for (int t = 0; t < subjects; t++) squares[t] += weight * own[t] * own[t];
    for (int j = 0; j < pass->probes; j++) stripe->along[k * pass->probes + j] *= weight;
  }
  if (probing)
    ps_dense_add_cross(stripe->along, pass->probes, chunk->residuals, subjects, numbers,
                       squares + subjects);
}

static PsStatus sum_stripe(const PsContext *context, const void *data, int index, double *out) {
  const Pass *pass = data;
  Stripe stripe = {
      pass, out,
      ps_alloc((int64_t)ps_chunk_room(pass->responses) * pass->responses->basis->dim * pass->probes,
               sizeof(double))};
  if (!stripe.along) return PS_NO_MEMORY;
  memset(out, 0, (size_t)sums_in(pass) * sizeof(double));
  PsStatus status = ps_responses_visit(context, pass->responses, &pass->scatter->nuisance, index,
                                       pass->stripes, add_chunk, &stripe);
  free(stripe.along);
  return status;
}

/* Even independent noise gives residuals the inner products M S M, where M takes residuals and S
 * has the subjects' variances. What goes beyond that is coupling. `products` has the probes times
 * the Gram matrix, and the probes are overwritten. */
static PsStatus find_coupling(PsScatter *scatter, double *probe, int probes,
                              const double *products) {
  const PsNuisance *nuisance = &scatter->nuisance;
  int64_t count = nuisance->model->subjects;
  double *work = ps_alloc((int64_t)probes * nuisance->count, sizeof(double));
  if (!work) return PS_NO_MEMORY;
  ps_nuisance_remove(nuisance, probe, probes, work);
  for (int64_t k = 0; k < probes * count; k++) probe[k] *= scatter->noise[k % count];
  ps_nuisance_remove(nuisance, probe, probes, work);
  for (int64_t k = 0; k < probes * count; k++)
    if (nuisance->kept[k % count] > PS_LEAST_KEPT)
      scatter->coupling[k % count] += pow(products[k] - probe[k], 2) / nuisance->kept[k % count];
  free(work);
  return PS_OK;
}

/* Reads the responses once. Sets the size, the noise and, with probes, the coupling. `floor` gets
 * the floor that suits these residuals. */
static PsStatus survey(const PsContext *context, const PsResponses *responses, int probes,
                       uint64_t seed, PsScatter *scatter, double *floor) {
  const PsNuisance *nuisance = &scatter->nuisance;
  int64_t count = nuisance->model->subjects;
  double *probe = ps_alloc(probes * count, sizeof(double));
  Pass pass = {
      responses, scatter,
      (int)ps_max(1, ps_min(MOST_STRIPES, ps_responses_rows(responses) / ps_chunk_room(responses))),
      probes, probe};
  int64_t width = sums_in(&pass);
  double *sums = ps_alloc(pass.stripes * width, sizeof(double));
  PsStatus status = probe && sums ? PS_OK : PS_NO_MEMORY;
  for (int64_t k = 0; status == PS_OK && k < probes * count; k++)
    probe[k] = probes == count ? k / count == k % count
                               : (ps_coins(seed, (uint64_t)k) & 1 ? 1 : -1) / sqrt(probes);
  if (status == PS_OK)
    status = ps_tasks_run(context, "measuring the scatter", sum_stripe, &pass, pass.stripes,
                          (int)width, sums);
  if (status == PS_OK) {
    for (int64_t k = width; k < pass.stripes * width; k++) sums[k % width] += sums[k];
    scatter->size = sums[SIZE];
    *floor = NOISE_FLOOR * sums[TOTALS] / fmax(1, sums[ROWS]);
    for (int t = 0; t < count; t++)
      scatter->noise[t] =
          nuisance->kept[t] > PS_LEAST_KEPT ? sums[SQUARES + t] / nuisance->kept[t] : 0;
  }
  if (status == PS_OK && probes > 0)
    status = find_coupling(scatter, probe, probes, sums + SQUARES + count);
  free(probe);
  free(sums);
  return status;
}

/* Sets the gains from the noise that the last ones left. `change` gets the largest relative change.
 * The subjects' mean variance stays as it was. */
static PsStatus renew_gains(PsScatter *scatter, double *change) {
  PsNuisance old = scatter->nuisance;
  int count = old.model->subjects, measured = 0;
  double *gains = scatter->noise, mean = 0;
  for (int t = 0; t < count; t++) {
    mean += scatter->noise[t] /= old.gains[t] * old.gains[t];
    measured += old.kept[t] > PS_LEAST_KEPT;
  }
  *change = 0;
  for (int t = 0; t < count; t++) {
    double variance =
        mean > 0 && old.kept[t] > PS_LEAST_KEPT ? scatter->noise[t] * measured / mean : 1;
    gains[t] = sqrt((1 + LEAST_VARIANCE) / (variance + LEAST_VARIANCE));
    *change = fmax(*change, fabs(gains[t] / old.gains[t] - 1));
  }
  PsStatus status = ps_nuisance_init(&scatter->nuisance, old.model, gains, false);
  ps_nuisance_clear(&old);
  return status;
}

static PsStatus begin(PsScatter *scatter, const PsLinearModel *model, const double *gains,
                      bool predictors) {
  *scatter = (PsScatter){.noise = ps_alloc(model->subjects, sizeof(double)),
                         .coupling = ps_alloc_zero(model->subjects, sizeof(double))};
  if (!scatter->noise || !scatter->coupling) return PS_NO_MEMORY;
  return ps_nuisance_init(&scatter->nuisance, model, gains, predictors);
}

PsStatus ps_scatter_measure(const PsContext *context, const PsResponses *responses,
                            const PsLinearModel *model, PsScatterOptions options, uint64_t seed,
                            PsScatter *scatter) {
  double floor = 0, change = INFINITY;
  PS_TRY(begin(scatter, model, options.gains, false));
  scatter->equalises = options.equalises;
  for (int round = 0; options.weighs && round < MOST_ROUNDS && change > SETTLED; round++) {
    PS_TRY(survey(context, responses, 0, seed, scatter, &scatter->floor));
    PS_TRY(renew_gains(scatter, &change));
  }
  if (!options.sums) return PS_OK;
  if (options.equalises && !options.weighs)
    PS_TRY(survey(context, responses, 0, seed, scatter, &scatter->floor));
  return survey(context, responses, (int)ps_min(PROBES, model->subjects), seed, scatter, &floor);
}

void ps_scatter_clear(PsScatter *scatter) {
  ps_nuisance_clear(&scatter->nuisance);
  free(scatter->noise);
  free(scatter->coupling);
  *scatter = (PsScatter){0};
}

/* Whether the predictors explain clearly more of `values` than chance would. By chance their share
 * is about 1 degree of freedom each. The bound is passed in about 1 study in 1,000, or 1 in 100 of
 * eight subjects. */
static PsStatus goes_with_predictors(const PsLinearModel *model, double *values, bool *goes) {
  const double rounding = 1e-12, bound = 10 + 2 * model->predictors;
  int64_t count = model->subjects;
  PsNuisance null;
  double *work = ps_alloc(model->covariates, sizeof(double)), explained = 0;
  PsStatus status = ps_nuisance_init(&null, model, NULL, false);
  if (!work) status = PS_NO_MEMORY;
  if (status == PS_OK) {
    ps_nuisance_remove(&null, values, 1, work);
    for (int c = 0; c < model->predictors; c++)
      explained += pow(ps_dot(values, model->predictor + c * count, count), 2);
    *goes = explained > rounding &&
            explained * model->freedom > bound * (ps_dot(values, values, count) - explained);
  }
  ps_nuisance_clear(&null);
  free(work);
  return status;
}

PsStatus ps_scatter_differs(const PsContext *context, const PsResponses *responses,
                            const PsLinearModel *model, bool *differs) {
  PsScatter scatter;
  double floor = 0, mean = 0;
  *differs = false;
  /* In a group or a block of two, the residuals mirror each other, and seem to agree by design. */
  if (model->freedom < 2 * (model->predictors + model->blocks)) return PS_OK;
  PsStatus status = begin(&scatter, model, NULL, true);
  if (status == PS_OK) status = survey(context, responses, 0, 0, &scatter, &floor);
  for (int t = 0; status == PS_OK && t < model->subjects; t++)
    mean += scatter.noise[t] / model->subjects;
  for (int t = 0; status == PS_OK && mean > 0 && t < model->subjects; t++)
    scatter.noise[t] = scatter.nuisance.kept[t] > PS_LEAST_KEPT
                           ? log(scatter.noise[t] / mean + LEAST_VARIANCE)
                           : 0;
  if (status == PS_OK && mean > 0) status = goes_with_predictors(model, scatter.noise, differs);
  ps_scatter_clear(&scatter);
  return status;
}
