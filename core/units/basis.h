/* The basis X in which units are compared. It is fitted on the sum of the units, which is the same
 * after every exchange. So a test stays exact however the basis is chosen. */
#pragma once

#include "embed/fit.h"
#include "units/units.h"

/* Unit u has the position gains[i] (A_u X)_i for row i. */
typedef struct {
  int dim;
  int width;       /* dim, filled up to whole panels */
  double *x;       /* rows x width */
  double *gains;   /* of the rows; NULL when all are 1 */
  double *weights; /* the factor on each column of X; NULL when all are 1 */
  bool single;     /* X comes from single precision */
} PsBasis;

/* For units that need no matrix X, and have one number in each row. */
extern const PsBasis PS_SCALAR_BASIS;

void ps_basis_clear(PsBasis *basis);

static inline double ps_basis_gain(const PsBasis *basis, int64_t row) {
  return basis->gains ? basis->gains[row] : 1;
}

/* An orthonormal basis of the span of an embedding, with zero columns for any lack of rank. */
PsStatus ps_basis_of_embedding(const PsEmbedding *embedding, PsBasis *basis);

/* The basis of the regularised Laplacian L = G (sum of A_u) G, where G = (D + tau)^(-1/2), D holds
 * the strengths, and tau is their mean (Qin and Rohe 2013). Without G, the hubs would dominate the
 * basis.
 *
 * X is G times the leading eigenvectors of L, with a weight on each column. The weight is
 * proportional to the eigenvalue, so a dimension that is too high costs little power. It is capped
 * at 1, which an eigenvalue reaches if it is as large as the second largest, or far above noise.
 *
 * The options give the dimension or its cap, and the seed. An automatic dimension fills the scree.
 * Clear the basis, whatever the status. */
PsStatus ps_basis_fit(const PsContext *context, const PsUnits *units, const PsEmbedOptions *options,
                      PsBasis *basis, PsScree *scree);
