/* Logistic regression on a few signals, their squares and their products, with weighted examples.
 */
#pragma once

#include "base/base.h"

enum { PS_SIGNALS = 8, PS_TERMS = (PS_SIGNALS + 1) * (PS_SIGNALS + 2) / 2 };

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
  /* Each signal is clamped to its range in the examples, because a quadratic extrapolates badly. It
   * is then centred and scaled. */
  float least[PS_SIGNALS], most[PS_SIGNALS], centre[PS_SIGNALS], scale[PS_SIGNALS];
  double coefficients[PS_TERMS];
} PsLogistic;

/* Fits by Newton's method, with a ridge penalty. Both outcomes must occur. */
PsStatus ps_logistic_fit(const PsContext *context, const PsExamples *examples, PsLogistic *model);

double ps_logistic_log_odds(const PsLogistic *model, const float *signals);
