#include "compare/coordinates.h"

#include "base/random.h"
#include "linalg/dense.h"

#include <stdlib.h>

/* A dense eigensolver costs the cube of the units. Beyond MOST_DENSE, it gets the matrix in a block
 * Krylov space instead (Musco and Musco 2015): DEPTH blocks, each SPARE wider than is wanted. */
enum { MOST_DENSE = 600, DEPTH = 8, SPARE = 9 };

/* Sets the `count` rows of `space` to an orthonormal basis, and `small` to the matrix in it. Rows
 * for which the matrix has no rank are zero. `image` is as large as `space`. */
static PsStatus project(const PsContext *context, PsGram gram, int block, double *space,
                        double *image, double *small) {
  const double rounding = 1e-9;
  int64_t order = gram.order;
  int count = block * DEPTH, done = 0;
  PsRandom random = {0};
  for (int64_t k = 0; k < block * order; k++) space[k] = ps_random_normal(&random);
  for (int depth = 0, fresh = block; depth < DEPTH && fresh > 0; depth++) {
    double *own = space + done * order;
    for (double *row = own; row < own + fresh * order; row += order) {
      double length = sqrt(ps_dot(row, row, order));
      for (int64_t t = 0; length > 0 && t < order; t++) row[t] /= length;
    }
    for (int round = 0; done > 0 && round < 2; round++) {
      ps_dense_inner_products(own, space, fresh, gram.order, done, small);
      ps_dense_subtract_product(small, space, fresh, done, gram.order, own);
    }
    fresh = ps_dense_orthonormalise_rows(own, fresh, order, rounding);
    if (fresh > 0)
      ps_dense_multiply(own, gram.values, fresh, gram.order, gram.order, image + done * order);
    if (depth + 1 < DEPTH)
      memcpy(own + fresh * order, image + done * order, (size_t)(fresh * order) * sizeof(double));
    done += fresh;
    PS_TRY(ps_progress(context, NULL, -1));
  }
  memset(space + done * order, 0, (size_t)((count - done) * order) * sizeof(double));
  memset(image + done * order, 0, (size_t)((count - done) * order) * sizeof(double));
  ps_dense_inner_products(space, image, count, gram.order, count, small);
  return PS_OK;
}

/* Gives `count` eigenvectors as rows, and their values in ascending order. */
static PsStatus find_pairs(const PsContext *context, PsGram gram, int count, double *vectors,
                           double *values) {
  int64_t entries = (int64_t)count * gram.order;
  if (count == gram.order)
    return ps_dense_eigen(count, memcpy(vectors, gram.values, (size_t)entries * sizeof(double)),
                          values);
  double *space = ps_alloc(entries + (int64_t)count * count, sizeof(double));
  if (!space) return PS_NO_MEMORY;
  double *small = space + entries;
  PsStatus status = project(context, gram, count / DEPTH, space, vectors, small);
  if (status == PS_OK) status = ps_dense_eigen(count, small, values);
  if (status == PS_OK) ps_dense_multiply(small, space, count, count, gram.order, vectors);
  free(space);
  return status;
}

PsStatus ps_gram_coordinates(const PsContext *context, PsGram gram, int dim, double *coordinates,
                             double *shares) {
  int64_t order = gram.order, count = (int64_t)(dim + SPARE) * DEPTH;
  if (order <= MOST_DENSE || 2 * count > order) count = order;
  double *vectors = ps_alloc(count * (order + 1), sizeof(double)), trace = 0;
  if (!vectors) return PS_NO_MEMORY;
  double *values = vectors + count * order;
  for (int64_t t = 0; t < order; t++) trace += *ps_gram_at(gram, t, t);
  PsStatus status = find_pairs(context, gram, (int)count, vectors, values);
  for (int64_t c = 0; status == PS_OK && c < dim; c++) {
    const double *vector = vectors + ps_max(0, count - 1 - c) * order;
    double value = c < count ? fmax(0, values[count - 1 - c]) : 0;
    shares[c] = trace > 0 ? value / trace : 0;
    for (int64_t t = 0; t < order; t++) /* the first unit is on the negative side */
      coordinates[t * dim + c] = copysign(sqrt(value), -vector[0]) * vector[t];
  }
  free(vectors);
  return status;
}
