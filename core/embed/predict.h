/* Predictive estimation: positions for all vertices from those of a subsample S. */
#pragma once

#include "embed/embedding.h"

/* The scaling matrix C = X (X'X)^-1 I(p,q) of an ASE, whose X'X is |L|. Columns of eigenvalue 0 are
 * 0. Rows are padded with zeros to ps_padded_width. NULL without memory; free the result. */
double *ps_predict_scaling(const PsEmbedding *known);

/* Makes `embedding` A[.,S] C, with the signature of `known`. It costs O(d) for each edge that
 * touches S. Clear the embedding, whatever the status. */
PsStatus ps_predict_rows(const PsContext *context, PsOperator *a, const PsSubsample *subsample,
                         const PsEmbedding *known, const double *scaling, PsEmbedding *embedding);

/* Both steps, for a graph in memory. */
PsStatus ps_predict_from_graph(const PsContext *context, const PsGraph *graph,
                               const PsSubsample *subsample, const PsEmbedding *known,
                               PsEmbedding *embedding);

/* Sets the rows of the subsample's members to those of `known`. */
void ps_predict_stack(const PsSubsample *subsample, const PsEmbedding *known,
                      PsEmbedding *embedding);
