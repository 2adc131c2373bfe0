/* The small eigenproblem of a Lanczos basis. A convergence check needs all the eigenvalues, but
 * only the last few coordinates of each eigenvector. Whole eigenvectors are needed only once, and
 * only for a few pairs. So they are computed on demand, which cuts the time to a quarter. */
#pragma once

#include "kernels/kernels.h"

typedef struct {
  PsSmallSpectrum spectrum; /* the caller sets its order and its matrix */
  bool whole;               /* the rows of the matrix have become the eigenvectors */
} PsRitz;

/* Allocates for orders up to `most`, and for the last `tail` coordinates of each eigenvector. Clear
 * `ritz` afterwards, whatever the status. */
PsStatus ps_ritz_init(PsRitz *ritz, int64_t most, int64_t tail, PsPrecision precision);
void ps_ritz_clear(PsRitz *ritz);

/* Sets the values, in ascending order, and a row of `tails` for each. */
PsStatus ps_ritz_solve(PsRitz *ritz);

/* The chosen eigenvectors as the first columns of a matrix that is `width` wide, a multiple of 4.
 * NULL without memory; free the result. */
double *ps_ritz_vectors(const PsRitz *ritz, const int *chosen, int count, int64_t width);
