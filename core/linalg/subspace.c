#include "linalg/subspace.h"

#include "linalg/dense.h"
#include "linalg/panel-rows.h"
#include "linalg/spectrum.h"

#include <stdlib.h>

/* More filtering makes features no better for classifying, and on dense graphs worse. */
enum { ROUNDS = 2, MOST_DEGREE = 4 };

/* Single precision must still tell the columns apart after the filter has favoured one direction
 * by this factor. Their inner products square it. */
static const double MOST_AMPLIFICATION = 1000;

/* An eigenvalue of a Gram matrix that is this small beside the largest is rounding error. */
static const double NEGLIGIBLE = 3e-8;

/* Leaves the eigenpairs of x'x in the subspace, by falling value: the square roots of the values,
 * and the vectors. */
static PsStatus decompose(const PsContext *context, PsPanels x, PsSubspace *subspace) {
  int64_t order = ps_panels_columns(x);
  double *gram = ps_alloc(order * (order + 1), sizeof(double));
  if (!gram) return PS_NO_MEMORY;
  double *values = gram + order * order;
  PsStatus status = ps_panels_dots(context, x, x, gram);
  if (status == PS_OK) status = ps_dense_eigen((int)order, gram, values);
  for (int64_t c = 0; status == PS_OK && c < order; c++) {
    int64_t k = order - 1 - c;
    subspace->magnitudes[c] = values[k] > NEGLIGIBLE * values[order - 1] ? sqrt(values[k]) : 0;
    for (int64_t row = 0; row < order; row++)
      subspace->rotation[row * order + c] = gram[k * order + row];
  }
  free(gram);
  return status;
}

/* Makes the basis orthonormal, multiplies it, and decomposes its image. */
static PsStatus measure(const PsContext *context, PsOperator *a, PsSubspace *subspace) {
  int64_t order = ps_panels_columns(subspace->basis);
  PS_TRY(decompose(context, subspace->basis, subspace));
  for (int64_t k = 0; k < order * order; k++) {
    double length = subspace->magnitudes[k % order];
    subspace->rotation[k] = length > 0 ? subspace->rotation[k] / length : 0;
  }
  PS_TRY(ps_panels_transform(context, subspace->basis, subspace->rotation, subspace->basis));
  PS_TRY(a->methods->multiply(context, a, subspace->basis, subspace->image));
  subspace->products++;
  return decompose(context, subspace->image, subspace);
}

/* Replaces the basis Q with T(A / cutoff) Q, for the Chebyshev polynomial T of an even degree. That
 * is at most 1 for eigenvalues within the cutoff, and grows faster than any other beyond it. An
 * even degree keeps the basis of a dilation on its side. */
static PsStatus filter(const PsContext *context, PsOperator *a, double cutoff, int degree,
                       PsSubspace *subspace) {
  PsPanels product;
  int step = ps_panels_at_once(a, subspace->basis);
  PsStatus status = ps_panels_init(&product, PS_SINGLE, subspace->basis.rows, step);
  for (int p = 0; status == PS_OK && p < subspace->basis.count; p += step) {
    /* T(k) = 2 A T(k - 1) / cutoff - T(k - 2). The odd terms are held times the cutoff. */
    PsPanels terms[] = {ps_panels_view(subspace->basis, p, step),
                        ps_panels_view(subspace->image, p, step)};
    for (int k = 2; status == PS_OK && k <= degree; k++) {
      status = a->methods->multiply(context, a, terms[1 - k % 2], product);
      if (status == PS_OK)
        ps_panels_combine(context, k % 2 ? 2 : 2 / (cutoff * cutoff), product, -1, terms[k % 2]);
    }
    if (status == PS_OK) status = ps_progress(context, NULL, -1);
  }
  subspace->products += degree - 1;
  free(product.data);
  return status;
}

/* Damps what lies below the least magnitude that the basis has. */
static PsStatus sharpen(const PsContext *context, PsOperator *a, PsSubspace *subspace) {
  double top = subspace->magnitudes[0];
  if (top == 0) return PS_OK;
  double least = subspace->magnitudes[ps_panels_columns(subspace->basis) - 1];
  /* The lowest degree must stay within the limit too. A basis that has columns to spare already
   * spans all that there is. */
  if (least == 0) return PS_OK;
  double cutoff = fmax(least, top / cosh(acosh(MOST_AMPLIFICATION) / 2));
  int degree = MOST_DEGREE;
  while (degree > 2 && cosh(degree * acosh(top / cutoff)) > MOST_AMPLIFICATION) degree -= 2;
  return filter(context, a, cutoff, degree, subspace);
}

PsStatus ps_subspace_find(const PsContext *context, PsOperator *a, int columns, PsStart start,
                          uint64_t seed, PsSubspace *subspace) {
  int count = ps_panels_for(PS_SINGLE, columns);
  int64_t rows = ps_operator_order(a), order = (int64_t)count * PS_SINGLE_PANEL;
  *subspace = (PsSubspace){.magnitudes = ps_alloc(order, sizeof(double)),
                           .rotation = ps_alloc(order * order, sizeof(double))};
  if (!subspace->magnitudes || !subspace->rotation) return PS_NO_MEMORY;
  PS_TRY(ps_panels_init(&subspace->basis, PS_SINGLE, rows, count));
  PS_TRY(ps_panels_init(&subspace->image, PS_SINGLE, rows, count));
  PS_TRY(ps_start_fill(context, a, start, seed, subspace->basis));
  for (int p = 0; a->shape.kind != PS_SYMMETRIC && p < count; p++)
    memset(ps_panels_row(subspace->basis, p, a->shape.left), 0,
           (size_t)(rows - a->shape.left) * PS_PANEL_ROW_BYTES);
  for (int round = 0; round < ROUNDS; round++) {
    PS_TRY(ps_progress(context, "filtering", (double)round / ROUNDS));
    PS_TRY(measure(context, a, subspace));
    PS_TRY(sharpen(context, a, subspace));
  }
  return measure(context, a, subspace);
}

PsStatus ps_subspace_find_signs(const PsContext *context, PsSubspace *subspace, int count) {
  int64_t order = ps_panels_columns(subspace->basis), size = order * order;
  double *projected = ps_alloc(4 * size + order, sizeof(double));
  int *chosen = ps_alloc(order, sizeof(int));
  PsStatus status = projected && chosen
                        ? ps_panels_dots(context, subspace->basis, subspace->image, projected)
                        : PS_NO_MEMORY;
  if (status == PS_OK) {
    double *leading = projected + size, *image = leading + size, *small = image + size,
           *values = small + size;
    for (int64_t k = 0; k < order * count; k++)
      leading[k] = subspace->rotation[k / count * order + k % count];
    ps_dense_multiply(projected, leading, order, (int)order, count, image);
    memset(small, 0, (size_t)size * sizeof(double));
    ps_dense_add_cross(leading, count, image, count, order, small);
    status = ps_dense_eigen(count, small, values);
    if (status == PS_OK)
      ps_spectrum_choose(values, count, (PsWanted){count, PS_BY_MAGNITUDE}, chosen);
    for (int64_t c = 0; status == PS_OK && c < count; c++) {
      subspace->magnitudes[c] = copysign(subspace->magnitudes[c], values[chosen[c]]);
      for (int64_t row = 0; row < order; row++)
        subspace->rotation[row * order + c] =
            ps_dot(leading + row * count, small + (int64_t)chosen[c] * count, count);
    }
  }
  free(projected);
  free(chosen);
  return status;
}

void ps_subspace_clear(PsSubspace *subspace) {
  free(subspace->basis.data);
  free(subspace->image.data);
  free(subspace->magnitudes);
  free(subspace->rotation);
  *subspace = (PsSubspace){0};
}
