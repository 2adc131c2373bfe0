/* The contrasts of a regression: the observed ones, and those of its replicates.
 *
 * A replicate shuffles what the covariates leave of the predictors, and takes the covariates out
 * again. That is the scheme that Winkler and others (2014) call Smith's. Without covariates it
 * shuffles the predictors within blocks, and is exact.
 *
 * With covariates, the remainder may be larger or more skewed in some subjects than in others, as
 * may the noise. So each block is cut into strata of subjects whose covariates lead one to expect
 * about the same predictor. A shuffle stays within each, and a coin flips the sign of its mean.
 *
 * In a small study, a predictor with few values is itself shuffled, as in Draper and Stoneman's
 * scheme. An edge that is present or absent can match the groups exactly by chance, and could never
 * match a shuffled remainder. Such an edge would seem to be beyond all chance. */
#pragma once

#include "regress/nuisance.h"

typedef struct {
  const PsLinearModel *model;
  uint64_t seed;
  bool of_labels; /* the predictors themselves are shuffled, and each block is one stratum */
  int32_t *order; /* the subjects, stratum by stratum */
  int32_t *starts;
  int strata;
  double least_p; /* no data can give a smaller p-value */
} PsShuffles;

/* Borrows the model. Clear the shuffles, whatever the status. */
PsStatus ps_shuffles_init(PsShuffles *shuffles, const PsLinearModel *model, uint64_t seed);
void ps_shuffles_clear(PsShuffles *shuffles);

/* Writes the contrasts of `count` replicates, from number `first` on. Replicate 0 is what was
 * observed. Each has a row for each predictor. Its rows are orthonormal or zero, and apply to
 * residuals that have the nuisance's gains. */
PsStatus ps_contrasts_draw(const PsShuffles *shuffles, const PsNuisance *nuisance, int first,
                           int count, double *contrasts);
