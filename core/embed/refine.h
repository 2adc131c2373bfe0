/* Refinement, which goes beyond the paper: the eigensolver runs on the whole graph, from a start
 * that the subgraph gives it.
 *
 * That start is the subgraph's eigenvectors, with zeros outside S. So the solver's first product is
 * the predictive step of Algorithm 1, and gives its estimate X. After k further passes, and one to
 * judge them, the result is the best embedding of the whole graph in a space that holds X, AX, ...,
 * A^k X (Rayleigh-Ritz). Each pass reaches vertices one step further from S. */
#pragma once

#include "embed/fit.h"

/* PredSub with refinement, on the subsample that the fit holds, whose A[S,S] is `subgraph`. It
 * makes the options' passes, or with PS_AUTO_PASSES as many as bring the fit close to that of the
 * ASE. An open dimension is settled on the whole graph. With automatic passes `subgraph` may be
 * NULL, for a random start. */
PsStatus ps_refine_from_subgraph(const PsContext *context, PsOperator *a, PsOperator *subgraph,
                                 const PsEmbedOptions *options, PsFit *fit);

/* The same fit as automatic passes give, from the block of the hubs (hub-pairs.h). Leaves the fit
 * empty where that does not serve. */
PsStatus ps_refine_on_hubs(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                           PsFit *fit);

/* Makes the options' passes, which are not automatic, from the embedding that the fit holds. */
PsStatus ps_refine_embedding(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                             PsFit *fit);
