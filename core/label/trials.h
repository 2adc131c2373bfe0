/* Known labels, and the trials in which some of them are held out.
 *
 * The labels are dealt into folds. Trial t learns from all but fold t, and a last trial learns from
 * all. Every step of the classifier runs for all trials side by side, so no held-out label has a
 * part in its own score.
 *
 * *Scores* are a wide matrix with a row for each vertex. Trial t has its columns from t K on, one
 * for each of the K classes. */
#pragma once

#include "linalg/wide-dense.h"

typedef struct {
  int classes;
  bool several; /* a vertex may have more than one class */
  int32_t count;
  const int32_t *vertices; /* ascending */
  const uint8_t *truth;    /* count x classes; each row has at least one 1 */
  int32_t first, end;      /* the vertices that have classes at all: all, or one side */
} PsLabels;

enum { PS_MOST_FOLDS = 10 };

typedef struct {
  const PsLabels *labels;
  int classes;
  int folds; /* that are held out; also the number of the last trial */
  /* The labels in the order of their folds. Those after the last fold are never held out. */
  int32_t *order;
  int32_t starts[PS_MOST_FOLDS + 2];
  float *shares; /* of the labelled vertices that have each class */
  /* For each column of scores: the score at which the class has its share of the labels that the
   * trial sees. */
  float *priors;
  /* For each held-out label: whether other labels have its classes too. If not, it says nothing
   * about how well the evidence works. */
  bool *fair;
  int32_t fair_count;
} PsTrials;

/* `work` is the cost of one column of scores. If ten folds would cost too much, fewer are held
 * out. Clear the trials, whatever the status. */
PsStatus ps_trials_init(const PsLabels *labels, int64_t work, uint64_t seed, PsTrials *trials);
void ps_trials_clear(PsTrials *trials);

static inline int ps_trials_columns(const PsTrials *trials) {
  return (trials->folds + 1) * trials->classes;
}

/* The held-out labels are the first in the order. */
static inline int32_t ps_trials_held(const PsTrials *trials) {
  return trials->starts[trials->folds];
}

/* The next three take a place in the order. */
static inline int32_t ps_trials_vertex(const PsTrials *trials, int32_t place) {
  return trials->labels->vertices[trials->order[place]];
}

static inline const uint8_t *ps_trials_truth(const PsTrials *trials, int32_t place) {
  return trials->labels->truth + (int64_t)trials->order[place] * trials->classes;
}

/* The trial that holds the label out, or else the last. */
static inline int ps_trials_fold(const PsTrials *trials, int32_t place) {
  int fold = 0;
  while (place >= trials->starts[fold + 1]) fold++;
  return fold;
}

/* Whether a trial learns from the labels of a fold. */
static inline bool ps_trials_sees(const PsTrials *trials, int trial, int fold) {
  return trial != fold || trial == trials->folds;
}

/* Each held-out label's scores in its own trial, as a matrix of K columns. NULL without memory. */
float *ps_trials_gather(const PsTrials *trials, PsWide scores);

/* The correlation of such scores with the truth, up to a factor that is the same for all scores. */
double ps_trials_agreement(const PsTrials *trials, const float *held);

/* The labels that regressions learn from: all, or the same share of each fold. */
typedef struct {
  int32_t count;
  int32_t *places, *vertices;
  int32_t starts[PS_MOST_FOLDS + 2]; /* of the folds among them */
} PsLessons;

/* Clear the lessons, whatever the status. */
PsStatus ps_lessons_init(const PsTrials *trials, PsLessons *lessons);
void ps_lessons_clear(PsLessons *lessons);

/* Turns one trial's scores into probabilities, in place: by the softmax, or by the logistic
 * function for each class if a vertex may have several. */
void ps_trials_link(const PsTrials *trials, float *scores);

/* Minus the logarithm of the probability that the truth has. */
double ps_trials_loss(const PsTrials *trials, const float *probabilities, const uint8_t *truth);
