#include "follow/tail.h"

/* Eigenvalues that add up to 1: the largest, and `count` others of the size `other`. */
typedef struct {
  double top, other, count;
  double kurtosis; /* along the shift: the terms' fourth powers, over their squares' sum squared */
} Spread;

/* Sets the lower triangle of the terms' second moments, and returns their kurtosis. */
static double sum_moments(const PsContraster *self, double *moments, double *term) {
  int dim = self->directions->dim;
  double squares = 0, fourths = 0;
  memset(moments, 0, (size_t)dim * (size_t)dim * sizeof(double));
  for (const PsPartner *each = self->partners; each < self->partners + self->count; each++) {
    const float *x = ps_bearing(self->directions, each->row);
    double along = 0;
    for (int c = 0; c < dim; c++) {
      term[c] = each->along * x[c] - each->share * self->centre[c];
      along += term[c] * self->shift[c];
    }
    squares += along * along;
    fourths += along * along * along * along;
    for (int64_t r = 0; r < dim; r++)
#pragma omp simd
      for (int c = 0; c <= r; c++) moments[r * dim + c] += term[r] * term[c];
  }
  return fourths > 0 ? fourths / squares / squares : 0;
}

/* By power iteration from the shift, which lies near the top eigenvector when it is large. */
static double top_eigenvalue(const PsContraster *self, const double *moments, double *vector,
                             double *product) {
  enum { ROUNDS = 12 };
  int dim = self->directions->dim;
  double length = 0;
  for (int c = 0; c < dim; c++) product[c] = self->shift[c];
  for (int round = 0; round <= ROUNDS; round++) {
    if (!((length = sqrt(ps_dot(product, product, dim))) > 0)) break;
    for (int c = 0; c < dim; c++) vector[c] = product[c] / length;
    for (int64_t r = 0; r < dim; r++) product[r] = ps_dot(moments + r * dim, vector, dim);
  }
  return length;
}

static Spread spread_of(PsContraster *self) {
  int64_t dim = self->directions->dim;
  double *moments = self->room, *vector = moments + dim * dim, trace = 0,
         kurtosis = sum_moments(self, moments, vector);
  for (int64_t r = 0; r < dim; r++) {
    trace += moments[r * dim + r];
    for (int64_t c = 0; c < r; c++) moments[c * dim + r] = moments[r * dim + c];
  }
  if (!(trace > 0)) return (Spread){1};
  double top = fmin(1, top_eigenvalue(self, moments, vector, vector + dim) / trace),
         rest = ps_dot(moments, moments, dim * dim) / trace / trace - top * top;
  if (rest < 1e-9 || top > 1 - 1e-6) return (Spread){1, .kurtosis = kurtosis};
  double other = rest / (1 - top);
  return (Spread){fmax(top, other), other, (1 - top) / other, kurtosis};
}

/* The deviate of `value` in the weighted sum of chi-squares. */
static double saddlepoint(Spread spread, double value) {
  enum { HALVINGS = 50 };
  double low = 0, high = 1 / (2 * spread.top), s = 0, first = 1, second = 1;
  for (int k = 0; k < HALVINGS; k++) {
    s = (low + high) / 2;
    first = 1 - 2 * s * spread.top;
    second = 1 - 2 * s * spread.other;
    *(spread.top / first + spread.count * spread.other / second < value ? &low : &high) = s;
  }
  double root = sqrt(2 * s * value + log(first) + spread.count * log(second)),
         curvature =
             2 * pow(spread.top / first, 2) + 2 * spread.count * pow(spread.other / second, 2);
  return root > 1e-3 ? fmax(0, root + log(s * sqrt(curvature) / root) / root) : 0;
}

/* A sum of random signs has a shorter tail than a normal variable. The first term of that
 * difference is added to the excess over the mean. */
double ps_contrast_deviate(PsContraster *self, double ratio) {
  if (!(ratio > 1)) return 0;
  Spread spread = spread_of(self);
  double excess = ratio - 1;
  return saddlepoint(spread, ratio + excess * fmin(1, excess / spread.top * spread.kurtosis) / 6);
}
