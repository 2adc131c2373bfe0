/* The last step of an extension: Gram-Schmidt, from the largest eigenvalue down, by the Cholesky
 * factor of the vectors' Gram matrix. The two sides of a dilation are made orthonormal apart, as
 * they are the left and the right singular vectors. */
#include "hubs/extend.h"

#include <stdlib.h>

/* After orthogonalisation, a vector's squared length must be within this factor of its expected
 * value. Otherwise the extended vectors are far from orthonormal, and the solution on the block
 * cannot be trusted. */
static const double MOST_DRIFT = 2;

static PsPanels used_panels(const PsExtension *extension) {
  return ps_panels_view(extension->vectors, 0, ps_panels_for(PS_SINGLE, extension->count));
}

/* The rows of one side. A symmetric matrix has all of them on the second. */
static PsPanels side_of(const PsExtension *extension, int side) {
  PsPanels all = used_panels(extension);
  return side == 0 ? ps_panels_rows(all, 0, extension->left)
                   : ps_panels_rows(all, extension->left, all.rows - extension->left);
}

/* Gram-Schmidt on the Gram matrix. Row c of `factors` gets the coefficients that combine vectors 0
 * to c into the orthonormal vector c. `mass` is the expected squared length of each vector. */
static PsStatus gram_schmidt(const double *gram, int count, int64_t width, double mass,
                             double *factors) {
  for (int64_t c = 0; c < count; c++) {
    double *own = factors + c * width, square = gram[c * width + c];
    own[c] = 1;
    for (int64_t k = 0; k < c; k++) {
      const double *other = factors + k * width;
      double overlap = ps_dot(other, gram + c * width, k + 1);
      for (int64_t j = 0; j <= k; j++) own[j] -= overlap * other[j];
      square -= overlap * overlap;
    }
    if (!(square * MOST_DRIFT > mass && square < mass * MOST_DRIFT)) return PS_NUMERIC;
    for (int64_t j = 0; j <= c; j++) own[j] /= sqrt(square);
  }
  return PS_OK;
}

/* Replaces each value with its vector's Rayleigh quotient in the whole matrix, to second order.
 * Then sorts the values by falling magnitude, and records their vectors in `order`. */
static void correct_values(PsExtension *extension, const double *gram, int64_t width) {
  double *values = extension->values;
  for (int c = 0; c < extension->count; c++) {
    double value = values[c] * (1 + extension->overlaps[c] / gram[c * width + c]);
    int at = c;
    for (; at > 0 && fabs(values[at - 1]) < fabs(value); at--) {
      values[at] = values[at - 1];
      extension->order[at] = extension->order[at - 1];
    }
    values[at] = value;
    extension->order[at] = c;
  }
}

static PsStatus orthonormalise(const PsContext *context, PsExtension *extension, int64_t width,
                               double *gram) {
  int64_t size = width * width;
  double *right = gram + size;
  PS_TRY(ps_panels_gram(context, used_panels(extension), gram));
  correct_values(extension, gram, width);
  if (extension->left == 0)
    return gram_schmidt(gram, extension->count, width, 1, extension->factors + size);
  PS_TRY(ps_panels_gram(context, side_of(extension, 1), right));
  for (int64_t k = 0; k < size; k++) gram[k] -= right[k];
  PS_TRY(gram_schmidt(gram, extension->count, width, 0.5, extension->factors));
  return gram_schmidt(right, extension->count, width, 0.5, extension->factors + size);
}

PsStatus ps_extension_orthonormalise(const PsContext *context, PsShape shape, int count,
                                     PsExtension *extension) {
  extension->count = count;
  extension->left = shape.left;
  int64_t width = ps_panels_columns(used_panels(extension));
  extension->factors = ps_alloc_zero(2 * width * width, sizeof(double));
  extension->order = ps_alloc(count, sizeof(int));
  double *gram = ps_alloc(2 * width * width, sizeof(double));
  PsStatus status = extension->factors && extension->order && gram
                        ? orthonormalise(context, extension, width, gram)
                        : PS_NO_MEMORY;
  free(gram);
  return status;
}

PsStatus ps_extension_export(const PsContext *context, PsExtension *extension, const int *source,
                             const double *scales, double *matrix) {
  int64_t count = extension->count, width = ps_panels_columns(used_panels(extension));
  double *factors = ps_alloc_zero(width * width, sizeof(double)),
         length = extension->left > 0 ? sqrt(0.5) : 1;
  PsStatus status = factors ? PS_OK : PS_NO_MEMORY;
  for (int side = extension->left > 0 ? 0 : 1; status == PS_OK && side < 2; side++) {
    for (int64_t c = 0; c < count; c++) {
      const double *own =
          extension->factors + (side * width + extension->order[source ? source[c] : c]) * width;
      for (int64_t j = 0; j < count; j++)
        factors[j * width + c] = (scales ? scales[c] : 1) * length * own[j];
    }
    status = ps_panels_export(context, side_of(extension, side), factors, (int)count, true,
                              matrix + side * extension->left * count);
  }
  free(factors);
  return status;
}
