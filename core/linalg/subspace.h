/* A rough basis for many leading eigenvectors, by subspace iteration with a Chebyshev filter (Zhou,
 * Saad, Tiago and Chelikowsky 2006).
 *
 * It takes a fixed, small number of products, each with the whole block. When a hundred eigenvalues
 * lie close together, that is far cheaper than resolving their eigenvectors. The basis vectors are
 * mixtures of the eigenvectors whose values are largest in magnitude.
 *
 * Each step is a continuous function of its input. So summing in another order, as a stream does,
 * changes only the low digits of the basis.
 *
 * The operator must have been surveyed, and must multiply wide matrices. */
#pragma once

#include "linalg/operator.h"
#include "linalg/wide.h"

/* For a dilation [0 B; B' 0], the basis is nonzero only in the rows of B, and its image only in the
 * other rows. */
typedef struct {
  PsWide basis; /* Q, with orthonormal columns; those beyond the operator's order are zero */
  PsWide image; /* A Q */
  /* The singular values of A Q, falling, which estimate the magnitudes of the eigenvalues. */
  double *magnitudes;
  double *rotation; /* its right singular vectors, as the columns of a matrix stored by rows */
  int products;     /* with the whole of A */
} PsSubspace;

/* Finds a basis of `columns` columns, rounded up to whole cache lines. The iteration starts from
 * random vectors. Unless S is empty, a basis for A[S,S] is found first and added to them. Clear the
 * subspace, whatever the status. */
PsStatus ps_subspace_find(const PsContext *context, PsOperator *a, int columns,
                          const PsSubsample *s, uint64_t seed, PsSubspace *subspace);

/* The same from guesses at the eigenvectors, which have length 1 and the rows of the basis that are
 * not zero. It clears the guesses. If they are good, give the `columns` falling `magnitudes` that
 * they had; it then takes only three products. Otherwise those are NULL. */
PsStatus ps_subspace_resume(const PsContext *context, PsOperator *a, int columns, PsWide *guesses,
                            const double *magnitudes, uint64_t seed, PsSubspace *subspace);

/* Recovers the signs of the first `count` eigenvalues, which singular values do not show. It turns
 * the first `count` columns of the rotation into the coordinates of Ritz vectors, and gives each
 * magnitude the sign of its Ritz value. The matrix must not be a dilation. */
PsStatus ps_subspace_find_signs(const PsContext *context, PsSubspace *subspace, int count);

void ps_subspace_clear(PsSubspace *subspace);
