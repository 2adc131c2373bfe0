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
  int32_t *order = self->order;
  for (int t = 0; t < model->subjects; t++) order[t] = t;
  for (int block = 0; block < model->blocks; block++) {
    int first = model->starts[block], end = model->starts[block + 1];
    self->starts[self->strata++] = first;
    if (self->of_labels) continue;
    sort_subjects(order + first, end - first, model->expected);
    for (int k = first + STRATUM; k <= end - STRATUM; k++)
      if (k >= first + STRATUM && model->expected[order[k]] - model->expected[order[k - 1]] > TIE)
        self->starts[self->strata++] = first = k;
  }
  self->starts[self->strata] = model->subjects;
}

static const double *shuffled_of(const PsShuffles *self) {
  return self->of_labels ? self->model->labels : self->model->predictor;
}

/* For groups, it is known which arrangements within the blocks tie. */
static PsStatus least_p_of_groups(PsShuffles *self, int32_t *blocks) {
  const PsLinearModel *model = self->model;
  for (int block = 0; block < model->blocks; block++)
    for (int t = model->starts[block]; t < model->starts[block + 1]; t++) blocks[t] = block;
  PsExchange exchange;
  PsStatus status = ps_exchange_init(
      &exchange, &(PsDesign){model->subjects, model->groups, model->group, model->blocks, blocks},
      0);
  if (status == PS_OK) self->least_p = ps_exchange_least_p(&exchange);
  ps_exchange_clear(&exchange);
  return status;
}

/* For a trend, it is 1 over the arrangements within the blocks that its values tell apart. */
static void least_p_of_trend(PsShuffles *self, int32_t *subjects) {
  const PsLinearModel *model = self->model;
  const double *values = shuffled_of(self);
  bool symmetric = true; /* then the reverse order only changes the contrast's sign */
  self->least_p = 1;
  for (int t = 0; t < model->subjects; t++) subjects[t] = t;
  for (int block = 0; block < model->blocks; block++) {
    int32_t *own = subjects + model->starts[block];
    int size = model->starts[block + 1] - model->starts[block];
    sort_subjects(own, size, values);
    for (int k = 0; k < size; k++)
      symmetric = symmetric && fabs(values[own[k]] + values[own[size - 1 - k]]) <= TIE;
    for (int k = 1, alike = 1; k < size; k++) {
      alike = values[own[k]] - values[own[k - 1]] > TIE ? 1 : alike + 1;
      self->least_p *= (double)alike / (k + 1);
    }
  }
  self->least_p = fmin(1, symmetric ? 2 * self->least_p : self->least_p);
}

PsStatus ps_shuffles_init(PsShuffles *shuffles, const PsLinearModel *model, uint64_t seed) {
  /* With more arrangements than this, not one of half a million edges comes near the labels by
   * chance. */
  const double many = 1e11;
  int64_t count = model->subjects;
  *shuffles = (PsShuffles){model, ps_derive(seed, PS_STREAM_SWAPS), model->labels != NULL,
                           ps_alloc(2 * count + 1, sizeof(int32_t))};
  if (!shuffles->order) return PS_NO_MEMORY;
  shuffles->starts = shuffles->order + count;
  if (model->groups > 0)
    PS_TRY(least_p_of_groups(shuffles, shuffles->order));
  else
    least_p_of_trend(shuffles, shuffles->order);
  if (shuffles->least_p * many < 1) shuffles->of_labels = false;
  cut_strata(shuffles);
  return PS_OK;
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
    bool flips = replicate > 0 && !self->of_labels && ps_random_bits(&random) & 1;
    for (int c = 0; c < self->model->predictors; c++) {
      const double *predictor = shuffled_of(self) + c * count;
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
