/* All eigenpairs of a small symmetric matrix: Householder reduction, then implicit QR steps with
 * Wilkinson's shift (Golub and Van Loan, section 8.3). Each set of kernels compiles its own copy.
 *
 * The eigensolver needs some ten of these in a run. At small orders LAPACK takes three times as
 * long, and its first call alone costs a tenth of Algorithm 1. */
#pragma once

#include "kernels/kernels.h"

#include <float.h>
#include <math.h>

/* Sums of squares below this are near underflow. The matrix is scaled to entries of about 1, so
 * they are treated as zero. */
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

/* Applies reflector k to a matrix with rows of `width`, a multiple of 4. */
static inline void reflect_rows(int64_t order, const double *a, int64_t k, int64_t width,
                                double *rows) {
  typedef double Four
      __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double)), may_alias));
  const double *v = a + k * order;
  for (double *column = rows; column < rows + width; column += 4) {
    Four even = {0}, odd = {0};
    int64_t i = k + 1;
    for (; i + 2 <= order; i += 2) {
      even += v[i] * *(Four *)(column + i * width);
      odd += v[i + 1] * *(Four *)(column + (i + 1) * width);
    }
    if (i < order) even += v[i] * *(Four *)(column + i * width);
    even += odd;
    for (i = k + 1; i < order; i++) *(Four *)(column + i * width) -= v[i] * even;
  }
}

static inline void turn_rows(double c, double s, int64_t width, double *upper) {
  double *lower = upper + width;
#pragma omp simd
  for (int64_t j = 0; j < width; j++) {
    double top = upper[j], bottom = lower[j];
    upper[j] = c * top + s * bottom;
    lower[j] = c * bottom - s * top;
  }
}

/* One implicit QR step on rows [first, last] of the tridiagonal matrix. Its rotations are applied
 * to the rows of `tails` too. */
static inline void chase_bulge(PsSmallSpectrum *job, double *beside, int64_t first, int64_t last) {
  double *diagonal = job->values;
  PsTurn *turns = job->turns ? job->turns + job->turn_count : NULL;
  double gap = (diagonal[last - 1] - diagonal[last]) / 2,
         square = beside[last - 1] * beside[last - 1];
  double x = diagonal[first] - diagonal[last] +
             square / (gap + copysign(sqrt(gap * gap + square), gap)),
         bulge = beside[first];
  for (int64_t k = first; k < last; k++) {
    square = x * x + bulge * bulge;
    /* 1 / length is computed as length / square, so that the square root and the division can run
     * in parallel. */
    double length = sqrt(square), c = 1, s = 0;
    if (square > PS_VANISHING) {
      double inverse = 1 / square;
      c = x * inverse * length, s = bulge * inverse * length;
    }
    if (k > first) beside[k - 1] = length;
    double t = s * (diagonal[k + 1] - diagonal[k]) + c * (2 * beside[k]);
    diagonal[k] += s * t;
    diagonal[k + 1] -= s * t;
    x = beside[k] = c * t - beside[k];
    bulge = s * beside[k + 1];
    beside[k + 1] *= c;
    if (turns) *turns++ = (PsTurn){c, s, k};
    turn_rows(c, s, job->tail, job->tails + k * job->tail);
  }
  job->turn_count += last - first;
}

static inline bool diagonalise(PsSmallSpectrum *job, double *beside) {
  const double *diagonal = job->values;
  job->turn_count = 0;
  for (int64_t last = job->order - 1; last > 0;) {
    int64_t first = last;
    while (first > 0 &&
           fabs(beside[first - 1]) >
               job->tolerance * (fabs(diagonal[first - 1]) + fabs(diagonal[first]) + DBL_EPSILON))
      first--;
    if (first > 0) beside[first - 1] = 0;
    if (job->turn_count + last - first > job->most_turns) return false;
    if (first == last)
      last--;
    else
      chase_bulge(job, beside, first, last);
  }
  return true;
}

static inline void swap_numbers(double *a, double *b, int64_t count) {
  for (int64_t k = 0; k < count; k++) {
    double kept = a[k];
    a[k] = b[k];
    b[k] = kept;
  }
}

/* Sorts the values with their tails, and multiplies them by `unit`. */
static inline void sort_values(PsSmallSpectrum *job, double unit) {
  double *values = job->values;
  for (int k = 0; k < job->order; k++) job->rows[k] = k;
  for (int64_t k = 0; k < job->order; k++) {
    int64_t least = k;
    for (int64_t other = k + 1; other < job->order; other++)
      if (values[other] < values[least]) least = other;
    int row = job->rows[least];
    job->rows[least] = job->rows[k];
    job->rows[k] = row;
    swap_numbers(values + k, values + least, 1);
    swap_numbers(job->tails + k * job->tail, job->tails + least * job->tail, job->tail);
    values[k] *= unit;
  }
}

/* Fills the matrix from its upper triangle, divided by the power of two that it returns. */
static inline double scale_matrix(int64_t order, double *matrix) {
  double largest = DBL_MIN;
#pragma omp simd reduction(max : largest)
  for (int64_t k = 0; k < order * order; k++)
    largest = fabs(matrix[k]) > largest ? fabs(matrix[k]) : largest;
  double unit = ldexp(1, ilogb(largest)), inverse = 1 / unit;
  for (int64_t row = 0; row < order; row++)
    for (int64_t column = row; column < order; column++)
      matrix[column * order + row] = matrix[row * order + column] *= inverse;
  return unit;
}

static inline bool ps_small_eigen(int64_t order, double *matrix, double *values) {
  enum { MOST_STEPS = 30 * PS_SMALL_ORDER };
  double beside[PS_SMALL_ORDER] = {0}, unit = scale_matrix(order, matrix);
  PsSmallSpectrum job = {
      order, matrix, order, DBL_EPSILON / 2, values, matrix, .most_turns = MOST_STEPS * order};
  tridiagonalise(order, matrix, values, beside);
  multiply_reflectors(order, matrix);
  if (!diagonalise(&job, beside)) return false;
  sort_values(&job, unit);
  return true;
}

static inline bool ps_small_values(PsSmallSpectrum *job) {
  int64_t order = job->order, tail = job->tail;
  double beside[PS_SMALL_ORDER] = {0}, unit = scale_matrix(order, job->matrix);
  tridiagonalise(order, job->matrix, job->values, beside);
  for (int64_t k = 0; k < order * tail; k++) job->tails[k] = 0;
  for (int64_t c = 0; c < tail; c++) job->tails[(order - tail + c) * tail + c] = 1;
  for (int64_t k = 0; k + 1 < order; k++) reflect_rows(order, job->matrix, k, tail, job->tails);
  if (!diagonalise(job, beside)) return false;
  sort_values(job, unit);
  return true;
}

static inline void ps_small_vectors(const PsSmallSpectrum *job, const int *chosen, int count,
                                    int64_t width, double *vectors) {
  for (int64_t c = 0; c < count; c++) vectors[job->rows[chosen[c]] * width + c] = 1;
  for (int64_t k = job->turn_count - 1; k >= 0; k--)
    turn_rows(job->turns[k].cosine, -job->turns[k].sine, width,
              vectors + job->turns[k].row * width);
  for (int64_t k = job->order - 2; k >= 0; k--)
    reflect_rows(job->order, job->matrix, k, width, vectors);
}
