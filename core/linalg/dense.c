#include "linalg/dense.h"

#include "kernels/kernels.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Only LAPACKE's _work routines are called: the others print when they run out of memory. */

/* Of all entries, as LAPACK sees them in one triangle. It is also that of the eigenvalues. */
static double sum_of_squares(int64_t order, const double *matrix) {
  double sum = 0;
  for (int64_t k = 0; k < order; k++) {
    const double *row = matrix + k * order + k;
    sum += 2 * ps_dot(row, row, order - k) - row[0] * row[0];
  }
  return sum;
}

PsStatus ps_dense_eigen(int order, double *matrix, double *values) {
  int64_t entries = (int64_t)order * order, reals = 1 + 66 * (int64_t)order + 2 * entries,
          integers = 3 + 5 * (int64_t)order;
  if (reals > INT32_MAX) return PS_TOO_LARGE;
  if (!isfinite(ps_dot(matrix, matrix, entries))) return PS_NUMERIC;
  if (order <= PS_SMALL_ORDER)
    return ps_kernels()->small_eigen(order, matrix, values) ? PS_OK : PS_NUMERIC;
  double squares = sum_of_squares(order, matrix);
  double *work = ps_alloc(reals, sizeof(double));
  lapack_int *index_work = ps_alloc(integers, sizeof(lapack_int));
  PsStatus status = work && index_work ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK &&
      LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, 'V', 'L', order, matrix, order, values, work,
                          (lapack_int)reals, index_work, (lapack_int)integers) != 0)
    status = PS_NUMERIC;
  /* OpenBLAS 0.3.21 on Arm can give wrong values for a matrix of low rank, and report success. */
  if (status == PS_OK &&
      !(fabs(ps_dot(values, values, order) - squares) <= 1e-8 * squares + 1e-300))
    status = PS_NUMERIC;
  free(work);
  free(index_work);
  return status;
}

/* out = x' y. */
static void cross(const double *x, const double *y, int64_t rows, int columns, double *out) {
  cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, columns, columns, (blasint)rows, 1, x,
              columns, y, columns, 0, out, columns);
}

PsStatus ps_dense_solve_positive(int order, double *matrix, int count, double *sides) {
  return LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', order, count, matrix, order, sides, order) == 0
             ? PS_OK
             : PS_NUMERIC;
}

void ps_dense_gram(const double *x, int64_t rows, int columns, double *gram) {
  cross(x, x, rows, columns, gram);
}

void ps_dense_add_lower_gram(const double *x, int64_t rows, int columns, double *sum) {
  cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, columns, (blasint)rows, 1, x, columns, 1, sum,
              columns);
}

void ps_dense_add_cross(const double *x, int x_columns, const double *y, int y_columns,
                        int64_t rows, double *sum) {
  cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, x_columns, y_columns, (blasint)rows, 1, x,
              x_columns, y, y_columns, 1, sum, y_columns);
}

void ps_dense_multiply(const double *a, const double *b, int64_t rows, int inner, int columns,
                       double *out) {
  enum { TINY = 40 }; /* up to here a product is not worth starting BLAS */
  if (rows <= TINY && inner <= TINY && columns <= TINY) {
    memset(out, 0, (size_t)(rows * columns) * sizeof(double));
    for (int64_t row = 0; row < rows; row++)
      for (int64_t k = 0; k < inner; k++)
        for (int64_t c = 0; c < columns; c++)
          out[row * columns + c] += a[row * inner + k] * b[k * columns + c];
    return;
  }
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (blasint)rows, columns, inner, 1, a, inner,
              b, columns, 0, out, columns);
}

void ps_dense_inner_products(const double *a, const double *b, int64_t rows, int inner, int columns,
                             double *out) {
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (blasint)rows, columns, inner, 1, a, inner,
              b, inner, 0, out, columns);
}

void ps_dense_subtract_product(const double *a, const double *b, int64_t rows, int inner,
                               int columns, double *out) {
  cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (blasint)rows, columns, inner, -1, a,
              inner, b, columns, 1, out, columns);
}

int ps_dense_orthonormalise_rows(double *x, int count, int64_t length, double least) {
  int kept = 0;
  for (int k = 0; k < count; k++) {
    double *row = memmove(x + kept * length, x + k * length, (size_t)length * sizeof(double));
    /* The second round removes what rounding left in the first. */
    for (int round = 0; round < 2 * kept; round++) {
      const double *earlier = x + round % kept * length;
      double along = ps_dot(row, earlier, length);
      for (int64_t t = 0; t < length; t++) row[t] -= along * earlier[t];
    }
    double left = sqrt(ps_dot(row, row, length));
    if (!(left > least)) continue;
    for (int64_t t = 0; t < length; t++) row[t] /= left;
    kept++;
  }
  return kept;
}

PsStatus ps_dense_procrustes(const double *x, const double *y, int64_t rows, int columns,
                             double *rotation) {
  int64_t entries = (int64_t)columns * columns;
  int work_size = 70 * columns;
  double *left = ps_alloc(2 * entries + columns + work_size, sizeof(double));
  if (!left) return PS_NO_MEMORY;
  double *right = left + entries, *values = right + entries, *work = values + columns;
  cross(x, y, rows, columns, rotation);
  /* LAPACK sees the transpose, so its factors arrive exchanged. */
  lapack_int info =
      LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, 'A', 'A', columns, columns, rotation, columns, values,
                          right, columns, left, columns, work, work_size);
  if (info == 0) ps_dense_multiply(left, right, columns, columns, columns, rotation);
  free(left);
  return info == 0 ? PS_OK : PS_NUMERIC;
}
