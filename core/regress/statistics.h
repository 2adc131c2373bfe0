/* The statistics of a regression, for the observed contrasts and for each replicate.
 *
 * Contrasts w give a row with residuals r the sum of squares z = |w'r|^2. Two statistics are made
 * of these. Both are divided by a noise that is estimated from the subjects on which w rests. That
 * keeps a permutation test near its level when the subjects' noise is unequal (Chung and Romano
 * 2013; DiCiccio and Romano 2017).
 *
 * PS_DIFFUSE is the weighted sum of z over the rows. Each subject's own noise is subtracted, as in
 * Chen and Qin's test (2010).
 *
 * PS_LOCAL is the largest score of a row. A score is z over its mean in the replicates. It is
 * lowered if the sandwich estimate of the noise in z is larger than the pooled one. */
#pragma once

#include "compare/measures.h"
#include "regress/contrasts.h"
#include "regress/scatter.h"

typedef struct {
  const PsResponses *responses;
  const PsScatter *scatter;
  const PsShuffles *shuffles;
  int replicates;
  bool effect; /* also set PS_WHOLE, PS_ALONG_WHOLE and PS_OVERLAP, for a single predictor */
} PsRegressionJob;

/* PS_DIFFUSE is 0 unless the scatter was measured for sums. The cost is linear in the subjects, the
 * responses and the replicates. Clear the measures, whatever the status. */
PsStatus ps_regression_measure(const PsContext *context, PsRegressionJob job, PsMeasures *measures);
