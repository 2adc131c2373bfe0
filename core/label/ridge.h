/* Ridge regressions on blocks of the profile. */
#pragma once

#include "label/opinion.h"

/* The profile of some vertices, centred, with what all regressions on it share. */
typedef struct {
  const PsProfile *profile;
  const PsTrials *trials;
  PsWide held; /* the profile of the held-out labels, which is borrowed */
  PsWide rows;
  float *means;
  /* X'X and X'Y of each trial. For guesses there is one X'X, and X'Y has all trials' columns. */
  double *grams;
  float *crosses;
  int cross_width;
} PsRegression;

void ps_regression_clear(PsRegression *regression);

/* Prepares to learn from the known labels. Set the first three members before. */
PsStatus ps_regression_of_labels(const PsContext *context, const PsLessons *lessons,
                                 PsRegression *regression);

/* The opinion of a set of blocks. It takes the penalty whose held-out scores fit best. */
PsStatus ps_regress_labels(const PsContext *context, const PsRegression *regression, int blocks,
                           PsOpinion *opinion);

/* Prepares to learn from guesses at the classes of some vertices. Set the first three members
 * before. */
PsStatus ps_regression_of_guesses(const PsContext *context, const int32_t *vertices, int32_t count,
                                  PsRegression *regression);

/* Takes the guesses, which are scores, of those same vertices. */
PsStatus ps_regression_take_guesses(const PsContext *context, const int32_t *vertices,
                                    PsWide guesses, PsRegression *regression);

/* The opinion of a set of blocks that learns from those guesses. */
PsStatus ps_regress_guesses(const PsContext *context, const PsRegression *regression, int blocks,
                            PsOpinion *opinion);
