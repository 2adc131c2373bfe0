/* Algorithm 1 on a drawn n x m block: the edges that touch the subsample, as the sampler lists
 * them. They are read once, which costs far less than building a graph of them. */
#pragma once

#include "embed/fit.h"
#include "generate/edge-sampler.h"

/* `draw` must have been made for `options->subsample`. It is spoilt. */
PsStatus ps_embed_drawn_block(const PsContext *context, PsShape shape, PsDraw *draw,
                              const PsEmbedOptions *options, PsFit *fit);
