/* The weighted sum of opinions that predicts the held-out labels best (stacking: Wolpert 1992).
 *
 * The sum, with an intercept for each class, is the score of a logistic regression. So its
 * probabilities are calibrated on labels that no opinion had seen. No weight is negative. A penalty
 * pulls the weights towards a guess, which decides where labels are very few.
 *
 * Each trial has weights of its own, which are fitted without its fold. Otherwise the held-out
 * labels would seem easier than new ones, and sets would hold the truth too seldom. */
#pragma once

#include "label/opinion.h"

typedef struct {
  int count;
  /* Before the fit: the guess at each weight, for scores that are scaled to a variance of 1. */
  double guesses[PS_SOURCES];
  double weights[PS_MOST_FOLDS + 1][PS_SOURCES]; /* in each trial, of the scores as they are */
  double spreads[PS_SOURCES]; /* the standard deviation of each opinion's scores */
  float *intercepts;          /* one for each column of scores; the caller allocates them */
  double loss;                /* the mean over the held-out labels */
} PsMixture;

PsStatus ps_mixture_fit(const PsContext *context, const PsTrials *trials, const PsOpinion *opinions,
                        PsMixture *mixture);

/* An opinion's weight in the last trial, for scores that are scaled to a variance of 1. */
static inline double ps_mixture_strength(const PsTrials *trials, const PsMixture *mixture, int k) {
  return mixture->weights[trials->folds][k] * mixture->spreads[k];
}

/* The probabilities of the held-out label at `place`, in its own trial. */
void ps_mixture_predict(const PsTrials *trials, const PsOpinion *opinions, const PsMixture *mixture,
                        int32_t place, float *probabilities);

/* Makes the opinion that is the weighted sum, without the intercepts. Clear it, whatever the
 * status. */
PsStatus ps_mixture_sum(const PsContext *context, const PsTrials *trials, const PsProfile *profile,
                        const PsOpinion *opinions, const PsMixture *mixture, PsOpinion *sum);
