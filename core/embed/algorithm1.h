/* Estimation with predictive subsampling: Algorithm 1 of Kumar, Tang and Sengupta, "Predictive
 * Subsampling for Scalable Inference in Large Networks", arXiv:2602.16041. */
#pragma once

#include "embed/fit.h"

/* Algorithm 1 on the subsample that the fit holds, whose subgraph A[S,S] is given. Beyond that
 * eigenproblem it costs O(d) for each edge that touches S, and O(nd). */
PsStatus ps_predsub(const PsContext *context, PsOperator *a, PsOperator *subgraph,
                    const PsEmbedOptions *options, PsFit *fit);
