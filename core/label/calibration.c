#include "label/calibration.h"

#include "label/answers.h"

void ps_calibration_apply(const PsCalibration *calibration, int64_t vertex, int64_t trial,
                          float *probabilities) {
  const PsTrials *trials = calibration->trials;
  int64_t classes = trials->classes;
  const float *scores = ps_wide_row(calibration->scores, vertex) + trial * classes,
              *intercepts = calibration->intercepts + trial * classes;
  for (int c = 0; c < classes; c++)
    probabilities[c] = calibration->sharpness * (scores[c] + intercepts[c]);
  ps_trials_link(trials, probabilities);
  bool unreached = calibration->unreached && calibration->unreached[vertex] >> trial & 1;
  float doubt = fmaxf(calibration->doubt, unreached ? calibration->unreached_doubt : 0);
  for (int c = 0; c < classes; c++)
    probabilities[c] += doubt * (trials->shares[c] - probabilities[c]);
}

double ps_calibration_hold(const PsCalibration *calibration, float *held) {
  const PsTrials *trials = calibration->trials;
  double sum = 0;
  for (int32_t k = 0; k < ps_trials_held(trials); k++, held += trials->classes) {
    ps_calibration_apply(calibration, ps_trials_vertex(trials, k), ps_trials_fold(trials, k), held);
    sum += held[ps_likeliest(held, trials->classes)];
  }
  return sum / ps_trials_held(trials);
}

/* Sets the sharpness, from 1/4 to 4, at which the likeliest class has a mean probability of `aim`.
 * Returns the loss on the held-out labels. */
static double match_sharpness(PsCalibration *calibration, double aim, float *held) {
  enum { HALVINGS = 8 };
  const PsTrials *trials = calibration->trials;
  double loss = 0;
  calibration->sharpness = 1;
  for (int halving = 0; halving < HALVINGS; halving++)
    calibration->sharpness *=
        exp2f(ldexpf(ps_calibration_hold(calibration, held) < aim ? 1 : -1, -halving));
  ps_calibration_hold(calibration, held);
  for (int32_t k = 0; k < ps_trials_held(trials); k++)
    loss += ps_trials_loss(trials, held + (int64_t)k * trials->classes, ps_trials_truth(trials, k));
  return loss;
}

PsStatus ps_calibration_fit(const PsContext *context, PsCalibration *calibration, float *held) {
  /* The predicted class should be as likely as it is often right. The probabilities that it has
   * already count as so many more labels. */
  enum { OWN_LABELS = 30 };
  const PsTrials *trials = calibration->trials;
  double count = ps_trials_held(trials), own = ps_calibration_hold(calibration, held),
         least = INFINITY,
         aim = (count * ps_held_accuracy(trials, held) + OWN_LABELS * own) / (count + OWN_LABELS);
  /* However well n labels agree, they cannot show that fewer than about one in n is wrong. */
  const float doubts[] = {1 / (float)(count + OWN_LABELS), 0.02F, 0.05F, 0.12F};
  PsCalibration candidate = *calibration;
  for (size_t k = 0; k < sizeof doubts / sizeof *doubts; k++) {
    PS_TRY(ps_progress(context, NULL, -1));
    candidate.doubt = doubts[k];
    double loss = match_sharpness(&candidate, aim, held);
    if (loss < least) *calibration = candidate;
    least = fmin(least, loss);
  }
  return PS_OK;
}

int32_t ps_calibration_fit_unreached(PsCalibration *calibration, float *room) {
  enum { STEPS = 10 };
  const double penalty = 2; /* on the whole way from one end to the other */
  const float most = 0.95F; /* leaves the order of classes whose shares are equal */
  const PsTrials *trials = calibration->trials;
  PsCalibration candidate = *calibration;
  double guess = calibration->unreached_doubt, least = INFINITY;
  int32_t count = 0;
  for (int step = 0; step <= STEPS; step++) {
    candidate.unreached_doubt = most * (float)step / STEPS;
    double loss = penalty * fabs(candidate.unreached_doubt - guess);
    count = 0;
    for (int32_t k = 0; k < ps_trials_held(trials); k++) {
      int fold = ps_trials_fold(trials, k);
      if (!trials->fair[k] || !(calibration->unreached[ps_trials_vertex(trials, k)] >> fold & 1))
        continue;
      ps_calibration_apply(&candidate, ps_trials_vertex(trials, k), fold, room);
      loss += ps_trials_loss(trials, room, ps_trials_truth(trials, k));
      count++;
    }
    if (loss < least) *calibration = candidate;
    least = fmin(least, loss);
  }
  return count;
}
