/* Adjacency spectral embedding (ASE): X = U |L|^(1/2), from the leading eigenpairs (L, U). */
#pragma once

#include "embed/fit.h"
#include "linalg/eigensolver.h"

/* Sets the fit's embedding, its count of rough columns and, if the dimension is open, its scree. */
PsStatus ps_ase(const PsContext *context, PsOperator *a, const PsEmbedOptions *options, PsFit *fit);

/* What may differ from a plain ASE. */
typedef struct {
  PsSolverPlan solver; /* whose `most` and `seed` need not be set */
  PsStopping search;   /* the rule while an open dimension is looked for */
  int spare;           /* pairs to find beyond the dimension, if the matrix has them */
} PsAsePlan;

/* The eigenpairs behind an ASE. It fills the scree if the dimension is open, and `steps`, unless
 * that is NULL, with the products that the solver took. Clear the spectrum, whatever the status. */
PsStatus ps_ase_pairs(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                      PsAsePlan plan, PsSpectrum *spectrum, PsScree *scree, int *steps);
