/* From probabilities to answers: a vertex's predicted classes, and the set that holds its true
 * ones. Both are the classes whose probability reaches a threshold, and always the likeliest. */
#pragma once

#include "label/trials.h"

static inline int ps_likeliest(const float *probabilities, int classes) {
  int best = 0;
  for (int c = 1; c < classes; c++)
    if (probabilities[c] > probabilities[best]) best = c;
  return best;
}

/* Each function below takes the probabilities of the held-out labels. */

/* The share of those that have their class as the likeliest. A vertex with k classes is asked for
 * its k likeliest, and each of them counts; that is the usual micro-F1. */
double ps_held_accuracy(const PsTrials *trials, const float *held);

/* The threshold for predicted classes. With several classes a vertex, it is the one that gives the
 * best F1 score. Otherwise no probability reaches it. */
float ps_prediction_threshold(const PsTrials *trials, const float *held);

/* The threshold at which a set holds all of a new vertex's classes with probability 1 - alpha
 * (conformal prediction: Sadinle, Lei and Wasserman 2019). With too few labels it is 0, and sets
 * hold every class. */
PsStatus ps_set_threshold(const PsTrials *trials, const float *held, double alpha,
                          float *threshold);

/* Whether the evidence is strongly against the held-out label at `place`. */
bool ps_label_looks_wrong(const PsTrials *trials, const float *held, int32_t place);
