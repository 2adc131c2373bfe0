/* The state that the steps of classify.h share. */
#pragma once

#include "label/calibration.h"
#include "label/classify.h"
#include "label/mixture.h"

/* With fewer fair labels, nothing is learnt from them but the weights of the first opinions. */
enum { PS_LEAST_FAIR = 20 };

typedef struct {
  const PsSubjects *subjects;
  const PsTrials *trials;
  PsGraph undirected; /* only of a directed graph */
  PsSmoother smoother;
  PsProfile profile;
  PsWide held_profile;
  PsOpinion opinions[PS_SOURCES];
  PsMixture mixture;
} PsClassifier;

/* Set the first two members before. Clear the classifier, whatever the status. */
PsStatus ps_classifier_init(const PsContext *context, uint64_t seed, PsClassifier *self);
void ps_classifier_clear(PsClassifier *self);

/* Adds an empty opinion to the mixture. */
PsOpinion *ps_classifier_add(PsClassifier *self, PsSource source);

/* The set of blocks that a source regresses on. It is empty if the profile has none of them. */
int ps_classifier_blocks(const PsClassifier *self, PsSource source);

/* Sets each guess at a weight to how well its opinion agrees with the held-out labels, from 0 to 1
 * for the best. Where one opinion is always right, the fit has no reason to move from the guesses,
 * so these must not favour noise. With few labels they all stay near 1. Returns their sum. */
double ps_classifier_guess(PsClassifier *self);

/* Replaces the opinions with their weighted sum, which is the settled opinion. The mixture's guess
 * becomes the sum of the weights that they had. */
PsStatus ps_classifier_settle(const PsContext *context, PsClassifier *self);

static inline PsCalibration ps_classifier_settled(const PsClassifier *self, float sharpness) {
  return (PsCalibration){self->trials, self->opinions[0].scores, self->mixture.intercepts,
                         sharpness};
}

/* Steps 1 and 2, which report on the sources in `result`. Its `held` is overwritten. */
PsStatus ps_learn_from_labels(const PsContext *context, PsClassifier *self,
                              PsClassification *result);

/* Step 3, which leaves the opinions settled, as it must find them. `held` is overwritten. */
PsStatus ps_train_self(const PsContext *context, uint64_t seed, PsClassifier *self, float *held);
