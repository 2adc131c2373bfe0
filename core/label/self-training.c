/* Step 3 of classify.h: learning again from guesses at the unknown labels. */
#include "label/answers.h"
#include "label/classifier.h"
#include "label/ridge.h"
#include "label/spreading.h"

/* It learns from the guesses at up to MOST_GUESSED vertices. A further round follows if one lowers
 * the held-out loss by LEAST_GAIN of itself. */
enum { MOST_ROUNDS = 3, MOST_GUESSED = 30000 };
static const double LEAST_GAIN = 0.02;

/* Makes the guesses of the settled opinion: its probabilities less the classes' shares, with the
 * known labels imposed. For single labels they are sharpened, so that sure vertices teach more. */
static PsStatus make_guesses(const PsContext *context, const PsClassifier *self, PsWide *guesses) {
  const PsTrials *trials = self->trials;
  PsWide scores = self->opinions[0].scores;
  PsCalibration sharp = ps_classifier_settled(self, trials->labels->several ? 1 : 2);
  PS_TRY(ps_wide_init_zero(context, guesses, scores.rows, scores.width));
#pragma omp parallel for num_threads(ps_wide_team(context, scores)) schedule(static)
  for (int64_t row = 0; row < scores.rows; row++)
    for (int64_t trial = 0; trial <= trials->folds; trial++)
      ps_calibration_apply(&sharp, row, trial,
                           ps_wide_row(*guesses, row) + trial * trials->classes);
  ps_impose_labels(trials, *guesses);
  return ps_wide_centre(*guesses, NULL);
}

static PsStatus learn_from_guesses(const PsContext *context, const int32_t *guessed,
                                   PsRegression *regression, PsClassifier *self) {
  static const PsSource regressions[] = {PS_FROM_FEATURES, PS_FROM_COMPONENTS, PS_FROM_SMOOTHED,
                                         PS_FROM_PROFILE};
  const PsSmoothing how = {.steps = 3, .restart = 0.1F, .loops = true};
  const PsTrials *trials = self->trials;
  PsWide guesses = {0};
  PsOpinion *smooth = ps_classifier_add(self, PS_FROM_NEARBY_ATTRIBUTES);
  PsStatus status = make_guesses(context, self, &guesses);
  if (status == PS_OK) status = ps_smooth(context, &self->smoother, guesses, how, &smooth->scores);
  if (status == PS_OK) status = ps_opinion_hold(trials, smooth);
  if (status == PS_OK && trials->classes <= PS_MOST_MIXED_CLASSES)
    status = ps_learn_mixing(context, trials, &self->smoother, guesses, 1,
                             ps_classifier_add(self, PS_FROM_MIXING));
  if (status == PS_OK) status = ps_regression_take_guesses(context, guessed, guesses, regression);
  ps_wide_clear(&guesses);
  for (size_t k = 0; status == PS_OK && k < sizeof regressions / sizeof *regressions; k++)
    if (ps_classifier_blocks(self, regressions[k]))
      status = ps_regress_guesses(context, regression, ps_classifier_blocks(self, regressions[k]),
                                  ps_classifier_add(self, regressions[k]));
  PS_TRY(status);
  /* The guess is that together they deserve as much weight as the prediction had. */
  double strength = self->mixture.guesses[0], sum = ps_classifier_guess(self);
  for (int k = 0; k < self->mixture.count; k++) self->mixture.guesses[k] *= strength / sum;
  return ps_mixture_fit(context, trials, self->opinions, &self->mixture);
}

/* If nearly all held-out labels are right, a round cannot be seen to help, nor to harm. It would
 * only dilute the prediction with evidence that happens to be right on the same labels. */
static bool has_errors(const PsClassifier *self, float *held) {
  const double least_errors = 2.5;
  PsCalibration settled = ps_classifier_settled(self, 1);
  ps_calibration_hold(&settled, held);
  return (1 - ps_held_accuracy(self->trials, held)) * ps_trials_held(self->trials) > least_errors;
}

PsStatus ps_train_self(const PsContext *context, uint64_t seed, PsClassifier *self, float *held) {
  if (self->trials->fair_count < PS_LEAST_FAIR || !has_errors(self, held)) return PS_OK;
  const PsLabels *labels = self->trials->labels;
  PsRegression regression = {&self->profile, self->trials, self->held_profile};
  int32_t count = labels->end - labels->first, *guessed = ps_alloc(count, sizeof(int32_t));
  if (!guessed) return PS_NO_MEMORY;
  for (int32_t k = 0; k < count; k++) guessed[k] = labels->first + k;
  if (count > MOST_GUESSED)
    ps_shuffle(&(PsRandom){~ps_derive(seed, PS_STREAM_FOLDS)}, guessed, count);
  PsStatus status =
      ps_regression_of_guesses(context, guessed, (int32_t)ps_min(count, MOST_GUESSED), &regression);
  bool helps = true;
  for (int round = 0; status == PS_OK && helps && round < MOST_ROUNDS; round++) {
    double loss = self->mixture.loss;
    status = ps_progress(context, "learning from guesses", (double)round / MOST_ROUNDS);
    if (status == PS_OK) status = learn_from_guesses(context, guessed, &regression, self);
    if (status == PS_OK) status = ps_classifier_settle(context, self);
    helps =
        status == PS_OK && self->mixture.loss < (1 - LEAST_GAIN) * loss && has_errors(self, held);
  }
  ps_regression_clear(&regression);
  free(guessed);
  return status;
}
