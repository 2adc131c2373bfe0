/* The estimators behind one call, with the choices that the options leave open. */
#pragma once

#include "embed/fit.h"

/* Embeds the graph whose adjacency matrix is `a`. An automatic subsample size starts at (ln
 * n)^3.75, and grows while the subgraph is too sparse to carry signal. If it would reach half the
 * vertices, plain ASE runs instead. With automatic passes the size stops growing there, and
 * refinement starts from the sparse subgraph. Clear `fit` afterwards, whatever the status. */
PsStatus ps_embed(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                  PsFit *fit);

/* The same for a graph in memory. */
PsStatus ps_embed_graph(const PsContext *context, const PsGraph *graph,
                        const PsEmbedOptions *options, PsFit *fit);

/* Whether the options are sure to need products with the whole graph. */
bool ps_embed_will_multiply(const PsEmbedOptions *options);
