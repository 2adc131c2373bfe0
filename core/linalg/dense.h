/* Small dense matrices, stored by rows. BLAS and LAPACK do the work, except at the smallest
 * sizes. */
#pragma once

#include "base/base.h"

/* Eigenvalues of the symmetric `matrix` in ascending order. Row k becomes eigenvector k. */
PsStatus ps_dense_eigen(int order, double *matrix, double *values);

/* Solves `matrix` x = b for `count` vectors b, which are the rows of `sides` and become the
 * solutions. The matrix must be positive definite, and is overwritten. */
PsStatus ps_dense_solve_positive(int order, double *matrix, int count, double *sides);

/* gram = x' x, for x of `rows` x `columns`. */
void ps_dense_gram(const double *x, int64_t rows, int columns, double *gram);

/* sum += x' x, on and below the diagonal alone. */
void ps_dense_add_lower_gram(const double *x, int64_t rows, int columns, double *sum);

/* sum += x' y, for x and y of `rows` rows. */
void ps_dense_add_cross(const double *x, int x_columns, const double *y, int y_columns,
                        int64_t rows, double *sum);

/* out = a b, for a of `rows` x `inner` and b of `inner` x `columns`. */
void ps_dense_multiply(const double *a, const double *b, int64_t rows, int inner, int columns,
                       double *out);

/* out = a b', for a of `rows` rows and b of `columns` rows, all of length `inner`. */
void ps_dense_inner_products(const double *a, const double *b, int64_t rows, int inner, int columns,
                             double *out);

/* out -= a b, with the sizes of ps_dense_multiply. */
void ps_dense_subtract_product(const double *a, const double *b, int64_t rows, int inner,
                               int columns, double *out);

/* Makes the `count` rows of x orthonormal, by Gram and Schmidt's method. A row is dropped if the
 * length that is left is `least` or less, and later rows move up. Returns how many remain. */
int ps_dense_orthonormalise_rows(double *x, int count, int64_t length, double least);

/* The orthogonal `rotation` that brings x closest to y (orthogonal Procrustes). */
PsStatus ps_dense_procrustes(const double *x, const double *y, int64_t rows, int columns,
                             double *rotation);
