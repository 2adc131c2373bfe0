/* The automatic dimension, which goes beyond the paper.
 *
 * It keeps the eigenvalues that stand clear of noise (linalg/noise.h). That is sharp where degrees
 * and weights are even. Under hubs or heavy weights it discounts vectors that still tell where the
 * edges are, so there it is only a lower bound, and held-out edges decide (held-out.h). */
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

/* Its three steps. The first counts the eigenvalues that stand clear of noise. The second gives the
 * dimension up to which held-out edges are to decide, or 0 if noise has settled it. The third
 * enters what they decided. */
PsStatus ps_dimension_search(const PsOperator *a, const PsEmbedOptions *options, PsSolver *solver,
                             PsStopping stopping, PsSpectrum *spectrum, PsScree *scree);
int ps_dimension_to_validate(const PsOperator *a, const PsEmbedOptions *options,
                             const PsScree *scree);
void ps_scree_take_choice(PsScree *scree, const PsEmbedOptions *options, PsHeldOutChoice choice);

/* Enters a spectrum's eigenvalues and noise levels in the scree, from the first on. */
PsStatus ps_scree_record(const PsOperator *a, const PsSpectrum *spectrum, PsScree *scree);

/* The pairs up to the last that stands clear of noise before several in a row do not. */
int ps_scree_clear_pairs(const PsScree *scree);
