/* A rough basis for many leading eigenvectors, by subspace iteration with a Chebyshev filter (Zhou,
 * Saad, Tiago and Chelikowsky 2006).
 *
 * It takes a fixed, small number of products, each with the whole block. Where a hundred
 * eigenvalues lie close together that costs a small part of what resolving them would. The result
 * spans a mixture of the eigenvectors whose values are largest in magnitude.
 *
 * The operator must have been surveyed, and must fit single precision. */
#pragma once

#include "linalg/start.h"

/* For a dilation the basis lies on the left side, and its image on the right. */
typedef struct {
  PsPanels basis; /* Q, with orthonormal columns; those beyond the operator's rank are zero */
  PsPanels image; /* A Q */
  /* The singular values of A Q, falling, which estimate the magnitudes of the eigenvalues. */
  double *magnitudes;
  double *rotation; /* its right singular vectors, as the columns of a matrix stored by rows */
  int products;
} PsSubspace;

/* The block has `columns` columns, rounded up to whole panels. Clear the subspace, whatever the
 * status. */
PsStatus ps_subspace_find(const PsContext *context, PsOperator *a, int columns, PsStart start,
                          uint64_t seed, PsSubspace *subspace);

/* The magnitudes cannot tell an eigenvalue from its negative. This turns the first `count` columns
 * of the rotation into Ritz vectors, and gives their magnitudes their signs. The matrix must be no
 * dilation. */
PsStatus ps_subspace_find_signs(const PsContext *context, PsSubspace *subspace, int count);

void ps_subspace_clear(PsSubspace *subspace);
