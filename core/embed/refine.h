/* Refinement, which goes beyond the paper: k passes replace X with the best embedding of the whole
 * graph in the span of X, AX, ..., A^k X (Rayleigh-Ritz), for k + 1 products. Each pass reaches
 * vertices one step further from the subsample. */
#pragma once

#include "embed/fit.h"

/* Refines the fit's embedding and drops its spare columns. PS_AUTO_PASSES goes on while a pass adds
 * 0.3 % to what the embedding explains. An automatic dimension is chosen anew, on the whole graph.
 */
PsStatus ps_refine(const PsContext *context, const PsGraph *graph, const PsEmbedOptions *options,
                   PsFit *fit);
