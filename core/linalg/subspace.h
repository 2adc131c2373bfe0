/* A rough basis for many leading eigenvectors, by subspace iteration with a Chebyshev filter (Zhou,
 * Saad, Tiago and Chelikowsky 2006).
 *
 * It takes a fixed, small number of products, each with the whole block. Where a hundred
 * eigenvalues lie close together that costs a small part of what resolving them would. The result
 * spans a mixture of the eigenvectors whose values are largest in magnitude.
 *
 * Each step is continuous in its input. So sums that run in another order, as those of a stream do,
 * change only the low digits of the basis.
 *
 * The operator must have been surveyed, and must multiply wide matrices. */
#pragma once

#include "linalg/operator.h"
#include "linalg/wide.h"

/* For a dilation the basis lies on the left side, and its image on the right. */
typedef struct {
  PsWide basis; /* Q, with orthonormal columns; those beyond the operator's order are zero */
  PsWide image; /* A Q */
  /* The singular values of A Q, falling, which estimate the magnitudes of the eigenvalues. */
  double *magnitudes;
  double *rotation; /* its right singular vectors, as the columns of a matrix stored by rows */
  int products;     /* with the whole of A */
} PsSubspace;

/* The block has `columns` columns, rounded up to whole lines. It starts from random vectors, and
 * from such a basis for A[S,S] unless S is empty. Clear the subspace, whatever the status. */
PsStatus ps_subspace_find(const PsContext *context, PsOperator *a, int columns,
                          const PsSubsample *s, uint64_t seed, PsSubspace *subspace);

/* The magnitudes cannot tell an eigenvalue from its negative. This turns the first `count` columns
 * of the rotation into Ritz vectors, and gives their magnitudes their signs. The matrix must be no
 * dilation. */
PsStatus ps_subspace_find_signs(const PsContext *context, PsSubspace *subspace, int count);

void ps_subspace_clear(PsSubspace *subspace);
