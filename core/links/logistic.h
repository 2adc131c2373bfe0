/* Logistic regression on a few signals, their squares and their products, with weighted examples.
 */
#pragma once

#include "base/base.h"

enum { PS_SIGNALS = 19, PS_TERMS = (PS_SIGNALS + 1) * (PS_SIGNALS + 2) / 2 };

typedef struct {
  float signals[PS_SIGNALS];
  float weight; /* the cases that the example stands for */
  bool outcome;
} PsExample;

/* A growable list. */
typedef struct {
  PsExample *items;
  int64_t count;
  int64_t capacity;
} PsExamples;

PsStatus ps_examples_add(PsExamples *examples, PsExample example);

typedef struct {
  int count;            /* of the signals that are used: those that vary among the examples */
  int used[PS_SIGNALS]; /* which they are; the arrays below follow this list */
  /* Each signal is clamped to its range in the examples, because a quadratic extrapolates badly. It
   * is then centred and scaled. */
  float least[PS_SIGNALS], most[PS_SIGNALS], centre[PS_SIGNALS], scale[PS_SIGNALS];
  /* The constant; then for each signal its own, and those of its products with the signals up to
   * it. So a model with fewer signals has the first of these terms. */
  double coefficients[PS_TERMS];
  double loss; /* minus the log-likelihood, with the penalty */
} PsLogistic;

static inline int ps_logistic_terms(const PsLogistic *model) {
  return (model->count + 1) * (model->count + 2) / 2;
}

/* Adds the signals from `first` to before `end` to a model, and fits it by Newton's method, with a
 * ridge penalty. The model must be zeroed, or fitted to the same examples. Both outcomes must
 * occur. */
PsStatus ps_logistic_extend(const PsContext *context, const PsExamples *examples, int first,
                            int end, PsLogistic *model);

/* Whether the model uses any of those signals. */
bool ps_logistic_uses(const PsLogistic *model, int first, int end);

double ps_logistic_log_odds(const PsLogistic *model, const float *signals);
