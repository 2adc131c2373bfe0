#include "regress/contrasts.h"

#include "base/platform.h"
#include "linalg/dense.h"

#include <stdlib.h>
#include <string.h>

/* The subjects that a stratum has at least, unless its block has fewer. */
enum { STRATUM = 10 };

/* Predictors that differ by less are equal but for rounding. */
static const double TIE = 1e-9;

static int compare_subjects(const void *a, const void *b, void *values) {
  int32_t s = *(const int32_t *)a, t = *(const int32_t *)b;
  double x = ((const double *)values)[s], y = ((const double *)values)[t];
  return x != y ? (x > y) - (x < y) : (s > t) - (s < t);
}

static void sort_subjects(int32_t *subjects, int count, const double *values) {
  ps_sort_with(subjects, (size_t)count, sizeof(int32_t), compare_subjects, (void *)values);
}

/* Subjects with the same expected predictor are never parted. A cut among them would follow the
 * order of the table, which often lists one group after the other. */
static void cut_strata(PsShuffles *self) {
  const PsLinearModel *model = self->model;
  for (int t = 0; t < model->subjects; t++) self->order[t] = t;
  for (int block = 0; block < model->blocks; block++) {
    int first = model->starts[block], end = model->starts[block + 1];
    sort_subjects(self->order + first, end - first, model->expected);
    self->starts[self->strata++] = first;
    for (int k = first + STRATUM; k <= end - STRATUM; k++)
      if (k >= self->starts[self->strata - 1] + STRATUM &&
          model->expected[self->order[k]] - model->expected[self->order[k - 1]] > TIE)
        self->starts[self->strata++] = k;
  }
  self->starts[self->strata] = model->subjects;
}

/* For groups alone, which arrangements tie is known. Otherwise it is 1 over the number of
 * arrangements, as far as the predictors tell them apart. */
static PsStatus find_least_p(PsShuffles *self, int32_t *work) {
  const PsLinearModel *model = self->model;
  if (model->groups > 0 && model->covariates == 0) {
    for (int block = 0; block < model->blocks; block++)
      for (int t = model->starts[block]; t < model->starts[block + 1]; t++) work[t] = block;
    PsExchange exchange;
    PsStatus status = ps_exchange_init(
        &exchange, &(PsDesign){model->subjects, model->groups, model->group, model->blocks, work},
        0);
    if (status == PS_OK) self->least_p = ps_exchange_least_p(&exchange);
    ps_exchange_clear(&exchange);
    return status;
  }
  /* In blocks of two, swapping every pair only changes the contrast's sign. */
  double arrangements = model->subjects == 2 * model->blocks ? 0.5 : 1;
  memcpy(work, self->order, (size_t)model->subjects * sizeof(int32_t));
  for (int stratum = 0; model->predictors == 1 && stratum < self->strata; stratum++) {
    int32_t *own = work + self->starts[stratum];
    int size = self->starts[stratum + 1] - self->starts[stratum];
    sort_subjects(own, size, model->predictor);
    for (int k = 1, alike = 1; k < size && isfinite(arrangements); k++) {
      alike = model->predictor[own[k]] - model->predictor[own[k - 1]] > TIE ? 1 : alike + 1;
      arrangements *= (double)(k + 1) / alike;
    }
  }
  if (model->predictors == 1 && self->strata == model->blocks)
    self->least_p = fmin(1, 1 / arrangements);
  return PS_OK;
}

PsStatus ps_shuffles_init(PsShuffles *shuffles, const PsLinearModel *model, uint64_t seed) {
  int64_t count = model->subjects;
  *shuffles = (PsShuffles){model, ps_derive(seed, PS_STREAM_SWAPS),
                           ps_alloc(3 * count + 1, sizeof(int32_t))};
  if (!shuffles->order) return PS_NO_MEMORY;
  shuffles->starts = shuffles->order + count;
  cut_strata(shuffles);
  return find_least_p(shuffles, shuffles->starts + count + 1);
}

void ps_shuffles_clear(PsShuffles *shuffles) {
  free(shuffles->order);
  *shuffles = (PsShuffles){0};
}

static void shuffle_predictors(const PsShuffles *self, int replicate, int32_t *drawn, double *out) {
  int64_t count = self->model->subjects;
  PsRandom random = {ps_derive(self->seed, (uint64_t)replicate)};
  memcpy(drawn, self->order, (size_t)count * sizeof(int32_t));
  for (int stratum = 0; stratum < self->strata; stratum++) {
    int first = self->starts[stratum], end = self->starts[stratum + 1];
    if (replicate > 0) ps_shuffle(&random, drawn + first, end - first);
    bool flips = replicate > 0 && ps_random_bits(&random) & 1;
    for (int c = 0; c < self->model->predictors; c++) {
      const double *predictor = self->model->predictor + c * count;
      double mean = 0;
      for (int k = first; flips && k < end; k++) mean += predictor[self->order[k]] / (end - first);
      for (int k = first; k < end; k++)
        out[c * count + self->order[k]] = predictor[drawn[k]] - 2 * mean;
    }
  }
}

PsStatus ps_contrasts_draw(const PsShuffles *shuffles, const PsNuisance *nuisance, int first,
                           int count, double *contrasts) {
  int predictors = shuffles->model->predictors;
  int64_t subjects = shuffles->model->subjects, rows = (int64_t)count * predictors;
  int32_t *drawn = ps_alloc(subjects, sizeof(int32_t));
  double *work = ps_alloc(rows * nuisance->count, sizeof(double));
  PsStatus status = drawn && work ? PS_OK : PS_NO_MEMORY;
  for (int k = 0; status == PS_OK && k < count; k++)
    shuffle_predictors(shuffles, first + k, drawn, contrasts + subjects * predictors * k);
  for (int64_t row = 0; status == PS_OK && row < rows; row++)
    for (int64_t t = 0; t < subjects; t++) contrasts[row * subjects + t] *= nuisance->gains[t];
  if (status == PS_OK) ps_nuisance_remove(nuisance, contrasts, rows, work);
  for (int k = 0; status == PS_OK && k < count; k++) {
    double *own = contrasts + subjects * predictors * k;
    int kept = ps_dense_orthonormalise_rows(own, predictors, subjects, TIE);
    memset(own + kept * subjects, 0, (size_t)((predictors - kept) * subjects) * sizeof(double));
  }
  free(drawn);
  free(work);
  return status;
}
