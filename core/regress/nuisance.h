/* Takes the blocks and covariates of a model out of its data, by weighted least squares. Each
 * subject's numbers are first multiplied by its gain, which is 1 over the size of its noise. */
#pragma once

#include "regress/model.h"

typedef struct {
  const PsLinearModel *model;
  double *gains;
  double *in_block; /* the gains, scaled to length 1 in each block */
  int count;
  double *axes; /* orthonormal rows that span the covariates, and are orthogonal to the blocks */
  double *kept; /* the share of each subject's noise that its residual keeps: 1 - its leverage */
} PsNuisance;

/* A residual that keeps no more than this says nothing of its subject's noise. */
#define PS_LEAST_KEPT 1e-6

/* `gains` is NULL if all are 1. With `predictors`, those are taken out too. Borrows the model.
 * Clear the result, whatever the status. */
PsStatus ps_nuisance_init(PsNuisance *nuisance, const PsLinearModel *model, const double *gains,
                          bool predictors);
void ps_nuisance_clear(PsNuisance *nuisance);

/* Replaces `rows` rows, which already have the gains, with their residuals. `work` has room for
 * `nuisance->count` numbers for each row. */
void ps_nuisance_remove(const PsNuisance *nuisance, double *values, int64_t rows, double *work);
