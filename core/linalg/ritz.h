/* The small eigenproblem of a Lanczos basis. Judging the Ritz pairs takes their values, and only
 * the last few coordinates of their vectors. Whole vectors are needed of a few, once. So they are
 * made on demand, which takes a quarter of the time. */
#pragma once

#include "kernels/kernels.h"

typedef struct {
  PsSmallSpectrum spectrum; /* the caller sets its order and its matrix */
  bool whole;               /* the rows of the matrix have become the eigenvectors */
} PsRitz;

/* For orders up to `most`, and that many last coordinates. Clear it, whatever the status. */
PsStatus ps_ritz_init(PsRitz *ritz, int64_t most, int64_t tail, PsPrecision precision);
void ps_ritz_clear(PsRitz *ritz);

/* Sets the values, in ascending order, and a row of `tails` for each. */
PsStatus ps_ritz_solve(PsRitz *ritz);

/* The chosen eigenvectors as the first columns of a matrix that is `width` wide, a multiple of 4.
 * NULL without memory; free the result. */
double *ps_ritz_vectors(const PsRitz *ritz, const int *chosen, int count, int64_t width);
