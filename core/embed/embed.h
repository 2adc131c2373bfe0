/* The estimators behind one call, with the choices that the options leave open. */
#pragma once

#include "embed/fit.h"

/* Embeds the graph. An automatic size starts at (ln n)^3.75 and grows while the subgraph is too
 * sparse to carry signal; once it would be half the graph, plain ASE runs in its place.
 * Clear `fit` afterwards, whatever the status. */
PsStatus ps_embed(const PsContext *context, const PsGraph *graph, const PsEmbedOptions *options,
                  PsFit *fit);
