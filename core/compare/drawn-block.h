/* Algorithm 1 on a random graph of which only the n x m block A[.,S] was drawn. It works straight
 * from the sampler's lists of the edges that touch the subsample. It reads them only once, which
 * costs far less than building a graph of them. */
#pragma once

#include "embed/fit.h"
#include "generate/edge-sampler.h"

/* `draw` must have been made for `options->subsample`. The ends of its edges are renumbered in
 * place, so afterwards it can only be cleared. */
PsStatus ps_embed_drawn_block(const PsContext *context, PsShape shape, PsDraw *draw,
                              const PsEmbedOptions *options, PsFit *fit);
