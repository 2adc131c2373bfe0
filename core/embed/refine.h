/* Refinement, which goes beyond the paper: the eigensolver runs on the whole graph, and starts from
 * the subgraph's eigenvectors.
 *
 * These are padded with zeros outside S. So the solver's first product is the predictive step of
 * Algorithm 1, and gives its estimate X. Then come k passes, and one more product for the
 * Rayleigh-Ritz projection. The result is the best embedding of the whole graph in a space that
 * contains X, AX, ..., A^k X. Each pass reaches vertices one edge further from S. */
#pragma once

#include "embed/fit.h"

/* PredSub with refinement, on the subsample that the fit holds. `subgraph` is its A[S,S]. The
 * options give the number of passes. With PS_AUTO_PASSES, passes continue until the fit is close to
 * that of the ASE. An automatic dimension is chosen on the whole graph. With automatic passes
 * `subgraph` may be NULL, for a random start. */
PsStatus ps_refine_from_subgraph(const PsContext *context, PsOperator *a, PsOperator *subgraph,
                                 const PsEmbedOptions *options, PsFit *fit);

/* Reaches the same accuracy as automatic passes, by solving on the block of the hubs (hub-pairs.h).
 * Leaves the fit empty if the block cannot be used. */
PsStatus ps_refine_on_hubs(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                           PsFit *fit);

/* Refines the embedding that the fit holds, by the options' number of passes. That must not be
 * PS_AUTO_PASSES. */
PsStatus ps_refine_embedding(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                             PsFit *fit);
