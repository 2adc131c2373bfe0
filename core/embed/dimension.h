/* The automatic dimension, which goes beyond the paper.
 *
 * It counts the eigenvalues that stand clear of noise (linalg/noise.h). That count is accurate if
 * degrees and weights are even. With hubs or heavy-tailed weights, the noise test rejects some
 * eigenvectors that still help to predict edges. The count is then only a lower bound, and
 * cross-validation on held-out edges chooses the dimension (held-out.h). */
#pragma once

#include "embed/fit.h"
#include "embed/held-out.h"
#include "linalg/eigensolver.h"

/* The most pairs that the search asks a solver for. */
int ps_dimension_most_pairs(PsShape shape, const PsEmbedOptions *options);

/* Fills the scree. It runs the solver of `a` under the given rule, and leaves the last pairs that
 * it found in `spectrum`. */
PsStatus ps_dimension_choose(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                             PsSolver *solver, PsStopping stopping, PsSpectrum *spectrum,
                             PsScree *scree);

/* The three steps of ps_dimension_choose. ps_dimension_search counts the eigenvalues that stand
 * clear of noise. ps_dimension_to_validate returns the largest dimension that cross-validation
 * should try, or 0 if none is needed. ps_scree_take_choice records the result of
 * cross-validation. */
PsStatus ps_dimension_search(const PsOperator *a, const PsEmbedOptions *options, PsSolver *solver,
                             PsStopping stopping, PsSpectrum *spectrum, PsScree *scree);
int ps_dimension_to_validate(const PsOperator *a, const PsEmbedOptions *options,
                             const PsScree *scree);
void ps_scree_take_choice(PsScree *scree, const PsEmbedOptions *options, PsHeldOutChoice choice);

/* Enters a spectrum's eigenvalues and noise levels in the scree, from the first on. */
PsStatus ps_scree_record(const PsOperator *a, const PsSpectrum *spectrum, PsScree *scree);

/* The number of pairs up to the last one that stands clear of noise. The count stops at the first
 * run of several consecutive noise pairs. */
int ps_scree_clear_pairs(const PsScree *scree);
