/* All eigenpairs of a small symmetric matrix: Householder reduction, then implicit QR steps with
 * Wilkinson's shift (Golub and Van Loan, section 8.3). Each set of kernels compiles its own copy.
 *
 * The eigensolver needs some ten of these in a run. At small orders LAPACK takes three times as
 * long, and its first call alone costs a tenth of Algorithm 1. */
#pragma once

#include "kernels/kernels.h"

#include <float.h>
#include <math.h>

/* Sums of squares below this have lost digits. Beside entries of size 1 they are nothing. */
#define PS_VANISHING 1e-280

/* Turns x into the v for which I - v v' maps x onto its first axis, and returns that coordinate. */
static inline double make_reflector(double *x, int64_t count) {
  double rest = ps_dot(x + 1, x + 1, count - 1), image = x[0], scale = 0;
  if (rest > PS_VANISHING) {
    image = -copysign(sqrt(x[0] * x[0] + rest), x[0]);
    x[0] -= image;
    scale = sqrt(-1 / (image * x[0]));
  }
  for (int64_t i = 0; i < count; i++) x[i] *= scale;
  return image;
}

/* Leaves reflector k in row k of `a`, right of the diagonal. */
static inline void tridiagonalise(int64_t order, double *a, double *diagonal, double *beside) {
  double w[PS_SMALL_ORDER];
  for (int64_t k = 0; k < order; k++) {
    int64_t count = order - k - 1;
    diagonal[k] = a[k * order + k];
    if (count == 0) break;
    double *v = a + k * order + k + 1, *rest = v + order;
    beside[k] = make_reflector(v, count);
    for (int64_t i = 0; i < count; i++) w[i] = ps_dot(rest + i * order, v, count);
    double half = ps_dot(w, v, count) / 2;
    for (int64_t i = 0; i < count; i++) w[i] -= half * v[i];
    for (int64_t i = 0; i < count; i++) {
      double *row = rest + i * order, own_v = v[i], own_w = w[i];
#pragma omp simd
      for (int64_t j = 0; j < count; j++) row[j] -= own_v * w[j] + own_w * v[j];
    }
  }
}

/* Replaces the reflectors with their product, last first. */
static inline void multiply_reflectors(int64_t order, double *a) {
  for (int64_t k = order - 1; k >= 0; k--) {
    int64_t count = order - k - 1;
    double *v = a + k * order + k + 1;
    for (int64_t i = 1; i <= count; i++) {
      double *row = v + i * order, along = ps_dot(row, v, count);
#pragma omp simd
      for (int64_t j = 0; j < count; j++) row[j] -= along * v[j];
      row[-1] = 0;
    }
    for (int64_t j = 0; j < count; j++) v[j] = 0;
    v[-1] = 1;
  }
}

/* One step on the part [first, last] of the tridiagonal matrix. It turns the rows of `a` too. */
static inline void chase_bulge(int64_t order, double *a, double *diagonal, double *beside,
                               int64_t first, int64_t last) {
  double gap = (diagonal[last - 1] - diagonal[last]) / 2,
         square = beside[last - 1] * beside[last - 1];
  double x = diagonal[first] - diagonal[last] +
             square / (gap + copysign(sqrt(gap * gap + square), gap)),
         bulge = beside[first];
  for (int64_t k = first; k < last; k++) {
    square = x * x + bulge * bulge;
    double length = sqrt(square), c = 1, s = 0;
    if (square > PS_VANISHING) c = x / length, s = bulge / length;
    if (k > first) beside[k - 1] = length;
    double t = s * (diagonal[k + 1] - diagonal[k]) + 2 * c * beside[k];
    diagonal[k] += s * t;
    diagonal[k + 1] -= s * t;
    x = beside[k] = c * t - beside[k];
    bulge = s * beside[k + 1];
    beside[k + 1] *= c;
    double *upper = a + k * order, *lower = upper + order;
#pragma omp simd
    for (int64_t j = 0; j < order; j++) {
      double top = upper[j], bottom = lower[j];
      upper[j] = c * top + s * bottom;
      lower[j] = c * bottom - s * top;
    }
  }
}

static inline bool diagonalise(int64_t order, double *a, double *diagonal, double *beside) {
  enum { MOST_STEPS = 30 * PS_SMALL_ORDER };
  int steps = 0;
  for (int64_t last = order - 1; last > 0 && steps < MOST_STEPS;) {
    int64_t first = last;
    while (first > 0 &&
           fabs(beside[first - 1]) >
               DBL_EPSILON / 2 * (fabs(diagonal[first - 1]) + fabs(diagonal[first]) + DBL_EPSILON))
      first--;
    if (first > 0) beside[first - 1] = 0;
    if (first == last) {
      last--;
    } else {
      chase_bulge(order, a, diagonal, beside, first, last);
      steps++;
    }
  }
  return steps < MOST_STEPS;
}

static inline void swap_numbers(double *a, double *b, int64_t count) {
  for (int64_t k = 0; k < count; k++) {
    double kept = a[k];
    a[k] = b[k];
    b[k] = kept;
  }
}

static inline bool ps_small_eigen(int64_t order, double *matrix, double *values) {
  double beside[PS_SMALL_ORDER] = {0}, largest = DBL_MIN;
  for (int64_t k = 0; k < order * order; k++)
    largest = fabs(matrix[k]) > largest ? fabs(matrix[k]) : largest;
  double unit = ldexp(1, ilogb(largest)), inverse = 1 / unit;
  for (int64_t row = 0; row < order; row++)
    for (int64_t column = row; column < order; column++)
      matrix[column * order + row] = matrix[row * order + column] *= inverse;

  tridiagonalise(order, matrix, values, beside);
  multiply_reflectors(order, matrix);
  if (!diagonalise(order, matrix, values, beside)) return false;

  for (int64_t k = 0; k < order; k++) {
    int64_t least = k;
    for (int64_t other = k + 1; other < order; other++)
      if (values[other] < values[least]) least = other;
    swap_numbers(values + k, values + least, 1);
    swap_numbers(matrix + k * order, matrix + least * order, order);
    values[k] *= unit;
  }
  return true;
}
