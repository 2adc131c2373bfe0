/* Steps 1 and 2 of classify.h: the opinions that learn from the known labels, and their mixture. */
#include "label/answers.h"
#include "label/classifier.h"
#include "label/descent.h"
#include "label/ridge.h"
#include "label/spreading.h"

/* Takes the classes' shares off the known labels, so that an unknown one is at their mean. */
static void centre_labels(const PsTrials *trials, PsWide known) {
  for (int32_t k = 0; k < trials->labels->count; k++) {
    float *own = ps_wide_row(known, ps_trials_vertex(trials, k));
    int fold = ps_trials_fold(trials, k);
    for (int c = 0; c < ps_trials_columns(trials); c++)
      if (ps_trials_sees(trials, c / trials->classes, fold))
        own[c] -= trials->shares[c % trials->classes];
  }
}

static PsStatus ask_nearby_labels(const PsContext *context, PsClassifier *self) {
  const PsTrials *trials = self->trials;
  PsWide known = {0};
  PS_TRY(ps_progress(context, "spreading labels", -1));
  PS_TRY(ps_wide_init_zero(context, &known, self->subjects->graph->vertices,
                           ps_trials_columns(trials)));
  ps_impose_labels(trials, known);
  PsStatus status = ps_spread_labels(context, trials, &self->smoother, known,
                                     ps_classifier_add(self, PS_FROM_SPREADING));
  centre_labels(trials, known);
  if (status == PS_OK && trials->classes <= PS_MOST_MIXED_CLASSES)
    status = ps_learn_mixing(context, trials, &self->smoother, known, 2,
                             ps_classifier_add(self, PS_FROM_MIXING));
  ps_wide_clear(&known);
  return status;
}

static PsStatus ask_attributes(const PsContext *context, const PsLessons *lessons,
                               PsClassifier *self) {
  PsOpinion *own = ps_classifier_add(self, PS_FROM_ATTRIBUTES),
            *nearby = ps_classifier_add(self, PS_FROM_NEARBY_ATTRIBUTES);
  PS_TRY(ps_regress_attributes(context, self->trials, lessons, self->subjects->attributes, own));
  PS_TRY(ps_smooth(context, &self->smoother, own->scores, (PsSmoothing){2, .loops = true},
                   &nearby->scores));
  return ps_opinion_hold(self->trials, nearby);
}

static PsStatus ask_regressions(const PsContext *context, PsClassifier *self) {
  PsLessons lessons;
  PsRegression regression = {&self->profile, self->trials, self->held_profile};
  PsStatus status = ps_lessons_init(self->trials, &lessons);
  if (status == PS_OK) status = ps_progress(context, "learning from labels", -1);
  if (status == PS_OK) status = ps_regression_of_labels(context, &lessons, &regression);
  for (PsSource source = 0; status == PS_OK && source < PS_SOURCES; source++)
    if (ps_classifier_blocks(self, source))
      status = ps_regress_labels(context, &regression, ps_classifier_blocks(self, source),
                                 ps_classifier_add(self, source));
  ps_regression_clear(&regression);
  if (status == PS_OK && self->subjects->attributes)
    status = ask_attributes(context, &lessons, self);
  ps_lessons_clear(&lessons);
  return status;
}

/* Reports how well each opinion does alone, and how well the classes' shares do. */
static PsStatus try_alone(const PsContext *context, PsClassifier *self, PsClassification *result) {
  const PsTrials *trials = self->trials;
  int64_t classes = trials->classes;
  for (const PsOpinion *opinion = self->opinions; opinion < self->opinions + self->mixture.count;
       opinion++) {
    PsMixture alone = {1, {1}, .intercepts = self->mixture.intercepts};
    PS_TRY(ps_mixture_fit(context, trials, opinion, &alone));
    for (int32_t k = 0; k < ps_trials_held(trials); k++)
      ps_mixture_predict(trials, opinion, &alone, k, result->held + k * classes);
    result->sources[opinion->source] =
        (PsSourceReport){true, ps_held_accuracy(trials, result->held)};
  }
  for (int64_t k = 0; k < ps_trials_held(trials) * classes; k++)
    result->held[k] = trials->shares[k % classes];
  result->guessing = ps_held_accuracy(trials, result->held);
  return PS_OK;
}

/* Without labels to weigh by, neighbours are taken to be alike. But smoothing the attributes earns
 * its guess only by doing better than a vertex's own. */
static void guess_weights(PsClassifier *self) {
  const double usual = 0.5;
  double *guesses = self->mixture.guesses, own = 0;
  ps_classifier_guess(self);
  for (int k = 0; self->trials->fair_count >= PS_LEAST_FAIR && k < self->mixture.count; k++)
    if (self->opinions[k].source == PS_FROM_ATTRIBUTES) own = pow(guesses[k], 4);
  const double shares[PS_SOURCES] = {
      [PS_FROM_SPREADING] = 1, [PS_FROM_SMOOTHED] = 1 - own, [PS_FROM_ATTRIBUTES] = own};
  for (int k = 0; k < self->mixture.count; k++)
    guesses[k] *= usual * shares[self->opinions[k].source];
}

PsStatus ps_learn_from_labels(const PsContext *context, PsClassifier *self,
                              PsClassification *result) {
  PsMixture *mixture = &self->mixture;
  PS_TRY(ask_nearby_labels(context, self));
  PS_TRY(ask_regressions(context, self));
  PS_TRY(ps_progress(context, "weighing the evidence", -1));
  PS_TRY(try_alone(context, self, result));
  guess_weights(self);
  PS_TRY(ps_mixture_fit(context, self->trials, self->opinions, mixture));
  double total = 0;
  for (int k = 0; k < mixture->count; k++) total += ps_mixture_strength(self->trials, mixture, k);
  for (int k = 0; total > 0 && k < mixture->count; k++)
    result->sources[self->opinions[k].source].share =
        ps_mixture_strength(self->trials, mixture, k) / total;
  return PS_OK;
}
