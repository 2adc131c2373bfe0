/* Predictive estimation: positions for all vertices from those of a subsample. */
#pragma once

#include "embed/embedding.h"
#include "graph/subsample.h"

/* The scaling matrix C = X (X'X)^-1 I(p,q) of an ASE, whose X'X is |L|. Columns of eigenvalue 0 are
 * 0. Rows are padded with zeros to whole panels. NULL without memory; free the result. */
double *ps_predict_scaling(const PsEmbedding *known);

/* Starts `embedding` as A[.,S] C, with the signature of `known`. Reads only the lists of S. */
PsStatus ps_predict_rows(const PsContext *context, const PsGraph *graph,
                         const PsSubsample *subsample, const PsEmbedding *known,
                         const double *scaling, PsEmbedding *embedding);

/* Sets the rows of the subsample's members to those of `known`. */
void ps_predict_stack(const PsSubsample *subsample, const PsEmbedding *known,
                      PsEmbedding *embedding);
