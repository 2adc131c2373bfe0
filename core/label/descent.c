#include "label/descent.h"

/* The descent ends after PATIENCE steps in which the held-out loss has not fallen by LEAST_GAIN of
 * itself. */
enum { MOST_STEPS = 150, PATIENCE = 4, POWER_STEPS = 8 };
static const double LEAST_GAIN = 1e-3;

typedef struct {
  const PsTrials *trials;
  const PsLessons *lessons;
  PsAttributeSample sample;
  PsWide scores; /* of the lessons */
  PsWide gradient, position, ahead, best;
  float *means, *best_means; /* of the scores, which centring the attributes takes off */
  double *losses;            /* of each lesson */
} Descent;

static PsStatus descent_init(const PsContext *context, const PsAttributes *attributes,
                             Descent *descent) {
  const PsLessons *lessons = descent->lessons;
  int columns = ps_trials_columns(descent->trials);
  PS_TRY(ps_attribute_sample_init(attributes, lessons->vertices, lessons->count, &descent->sample));
  PS_TRY(ps_wide_init(&descent->scores, lessons->count, columns));
  PsWide *all[] = {&descent->gradient, &descent->position, &descent->ahead, &descent->best};
  for (size_t k = 0; k < sizeof all / sizeof(PsWide *); k++)
    PS_TRY(ps_wide_init_zero(context, all[k], ps_attributes_columns(attributes), columns));
  int64_t width = descent->scores.width;
  descent->means = ps_alloc_zero(2 * width, sizeof(float));
  descent->losses = ps_alloc(lessons->count, sizeof(double));
  if (!descent->means || !descent->losses) return PS_NO_MEMORY;
  descent->best_means = descent->means + width;
  return PS_OK;
}

static void descent_clear(Descent *descent) {
  ps_attribute_sample_clear(&descent->sample);
  ps_wide_clear(&descent->scores);
  ps_wide_clear(&descent->gradient);
  ps_wide_clear(&descent->position);
  ps_wide_clear(&descent->ahead);
  ps_wide_clear(&descent->best);
  free(descent->means);
  free(descent->losses);
}

/* The largest eigenvalue of X'X for the centred attributes, by the power method. */
static PsStatus find_curvature(const PsContext *context, const PsAttributeSample *sample,
                               double *curvature) {
  PsWide scores = {0}, direction = {0};
  PsStatus status = ps_wide_init_zero(context, &scores, sample->x.measures.rows, 1);
  if (status == PS_OK) status = ps_wide_init(&direction, ps_attributes_columns(&sample->x), 1);
  for (int64_t row = 0; status == PS_OK && row < scores.rows; row++)
    *ps_wide_row(scores, row) = (float)ps_unit(ps_derive(0, (uint64_t)row));
  for (int step = 0; status == PS_OK; step++) {
    status = ps_wide_centre(scores, NULL);
    double square = 0;
    for (int64_t row = 0; row < scores.rows; row++)
      square += (double)*ps_wide_row(scores, row) * *ps_wide_row(scores, row);
    *curvature = sqrt(square);
    if (step == POWER_STEPS || square == 0) break;
    for (int64_t row = 0; row < scores.rows; row++) *ps_wide_row(scores, row) /= (float)*curvature;
    if (status == PS_OK) status = ps_attribute_sample_cross(context, sample, scores, direction);
    if (status == PS_OK) status = ps_attributes_multiply(context, &sample->x, direction, scores);
  }
  ps_wide_clear(&scores);
  ps_wide_clear(&direction);
  return status;
}

/* Turns the scores into the residuals of the labels that each trial sees. Returns the loss of the
 * held-out ones. */
static double take_residuals(const PsContext *context, Descent *descent) {
  const PsTrials *trials = descent->trials;
  PsWide scores = descent->scores;
  int classes = trials->classes;
#pragma omp parallel for num_threads(ps_wide_team(context, scores)) schedule(static)
  for (int32_t k = 0; k < descent->lessons->count; k++) {
    int32_t place = descent->lessons->places[k];
    const uint8_t *truth = ps_trials_truth(trials, place);
    int fold = ps_trials_fold(trials, place);
    float *own = ps_wide_row(scores, k);
    descent->losses[k] = 0;
    for (int trial = 0; trial <= trials->folds; trial++, own += classes) {
      bool seen = ps_trials_sees(trials, trial, fold);
      for (int c = 0; c < classes; c++) own[c] += trials->priors[trial * classes + c];
      ps_trials_link(trials, own);
      if (!seen && trials->fair[place]) descent->losses[k] = ps_trials_loss(trials, own, truth);
      for (int c = 0; c < classes; c++) own[c] = seen ? (float)truth[c] - own[c] : 0;
    }
  }
  double loss = 0;
  for (int32_t k = 0; k < descent->lessons->count; k++) loss += descent->losses[k];
  return loss;
}

static void move(Descent *descent, float length, float momentum) {
  float *position = descent->position.data, *ahead = descent->ahead.data;
  for (int64_t k = 0; k < descent->ahead.rows * descent->ahead.width; k++) {
    float next = ahead[k] + length * descent->gradient.data[k];
    ahead[k] = next + momentum * (next - position[k]);
    position[k] = next;
  }
}

static PsStatus descend(const PsContext *context, Descent *descent) {
  double curvature = 0, least = INFINITY;
  PS_TRY(find_curvature(context, &descent->sample, &curvature));
  /* The link's slope is at most 1/2, so a step of 2 over the curvature is safe. */
  float length = curvature > 1e-20 ? (float)(2 / curvature) : 0;
  size_t row_bytes = (size_t)descent->ahead.width * sizeof(float);
  for (int step = 0, gained = 0; step < MOST_STEPS && step <= gained + PATIENCE; step++) {
    PS_TRY(ps_attributes_multiply(context, &descent->sample.x, descent->ahead, descent->scores));
    PS_TRY(ps_wide_centre(descent->scores, descent->means));
    double loss = take_residuals(context, descent);
    if (step > 0 && loss < least) {
      if (loss < least * (1 - LEAST_GAIN)) gained = step;
      least = loss;
      memcpy(descent->best.data, descent->ahead.data, (size_t)descent->best.rows * row_bytes);
      memcpy(descent->best_means, descent->means, row_bytes);
    }
    PS_TRY(ps_wide_centre(descent->scores, NULL));
    PS_TRY(
        ps_attribute_sample_cross(context, &descent->sample, descent->scores, descent->gradient));
    move(descent, length, (float)step / (float)(step + 3));
  }
  return PS_OK;
}

PsStatus ps_regress_attributes(const PsContext *context, const PsTrials *trials,
                               const PsLessons *lessons, const PsAttributes *attributes,
                               PsOpinion *opinion) {
  Descent descent = {trials, lessons};
  PsStatus status = descent_init(context, attributes, &descent);
  if (status == PS_OK) status = descend(context, &descent);
  if (status == PS_OK)
    status = ps_wide_init(&opinion->scores, attributes->measures.rows, descent.best.width);
  PsWide scores = opinion->scores;
  if (status == PS_OK) status = ps_attributes_multiply(context, attributes, descent.best, scores);
  if (status == PS_OK) {
#pragma omp parallel for num_threads(ps_wide_team(context, scores)) schedule(static)
    for (int64_t row = 0; row < scores.rows; row++) {
      float *own = ps_wide_row(scores, row);
      bool described = false; /* a vertex without attributes has no opinion */
      for (int c = 0; c < scores.width; c++) described |= own[c] != 0;
      for (int c = 0; described && c < scores.width; c++) own[c] -= descent.best_means[c];
    }
    status = ps_opinion_hold(trials, opinion);
  }
  descent_clear(&descent);
  return status;
}
