/* Adjacency spectral embedding (ASE): X = U |L|^(1/2), from the leading eigenpairs (L, U). */
#pragma once

#include "embed/fit.h"
#include "linalg/eigensolver.h"

/* Sets the fit's embedding and its count of rough columns. With an automatic dimension it also
 * fills the scree. */
PsStatus ps_ase(const PsContext *context, PsOperator *a, const PsEmbedOptions *options, PsFit *fit);

/* What may differ from a plain ASE. */
typedef struct {
  PsSolverPlan solver; /* whose `most` and `seed` need not be set */
  PsStopping search;   /* the stopping rule during the search for an automatic dimension */
  int spare;           /* pairs to find beyond the dimension, if the matrix has them */
} PsAsePlan;

/* Computes the eigenpairs of an ASE. With an automatic dimension it fills the scree. Unless `steps`
 * is NULL, it gets the number of products that the solver took. Clear the spectrum, whatever the
 * status. */
PsStatus ps_ase_pairs(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                      PsAsePlan plan, PsSpectrum *spectrum, PsScree *scree, int *steps);
