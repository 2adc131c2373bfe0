#include "links/projection.h"

#include "embed/features.h"
#include "linalg/graph-operator.h"
#include "linalg/subspace.h"
#include "nearest/nearest.h"

#include <stdlib.h>

int ps_projection_dim(const PsGraph *graph, PsShape shape) {
  enum { LEAST = 16, MOST = 256 };
  /* Columns for each neighbour of the mean vertex. A two-mode graph has no common neighbours to go
   * by, and gets more. */
  int64_t columns = shape.kind == PS_RECTANGULAR ? 8 : 2;
  int64_t rank = ps_shape_rank(shape);
  int64_t affordable =
      PS_LINE * ps_ceil_div(columns * ps_graph_entries(graph), PS_LINE * ps_graph_rows(graph));
  int64_t dim = ps_min(MOST, ps_min(affordable, rank / 16));
  return (int)ps_max(dim, ps_min(LEAST, ps_ceil_div(rank, 8)));
}

void ps_projection_clear(PsProjection *projection) {
  free(projection->rows.data);
  free(projection->lengths);
  free(projection->signs);
  *projection = (PsProjection){0};
}

/* Leaves in the basis the first `dim` eigenvectors, each times the root of its value's magnitude.
 * The right side of a dilation comes from the image, which is longer by that magnitude. */
static PsStatus weigh(const PsContext *context, PsShape shape, int dim, PsSubspace *subspace) {
  int64_t width = subspace->basis.width;
  if (shape.kind == PS_SYMMETRIC) PS_TRY(ps_subspace_find_signs(context, subspace, (int)width));
  for (int64_t k = 0; k < width * width; k++)
    subspace->rotation[k] *= k % width < dim ? sqrt(fabs(subspace->magnitudes[k % width])) : 0;
  PS_TRY(ps_wide_transform(context, subspace->basis, subspace->rotation));
  if (shape.kind == PS_SYMMETRIC) return PS_OK;
  for (int64_t k = 0; k < width * width; k++)
    if (subspace->magnitudes[k % width] > 0)
      subspace->rotation[k] /= subspace->magnitudes[k % width];
  PS_TRY(ps_wide_transform(context, subspace->image, subspace->rotation));
  memcpy(ps_wide_row(subspace->basis, shape.left), ps_wide_row(subspace->image, shape.left),
         (size_t)((subspace->basis.rows - shape.left) * width) * sizeof(float));
  return PS_OK;
}

/* Takes over the subspace's basis. */
static PsStatus take_rows(const double *gains, PsSubspace *subspace, PsProjection *projection) {
  PsWide rows = subspace->basis;
  subspace->basis.data = NULL;
  *projection =
      (PsProjection){rows, ps_alloc(rows.rows, sizeof(float)), ps_alloc(rows.width, sizeof(float))};
  if (!projection->lengths || !projection->signs) return PS_NO_MEMORY;
  for (int c = 0; c < rows.width; c++) projection->signs[c] = subspace->magnitudes[c] < 0 ? -1 : 1;
  for (int64_t row = 0; row < rows.rows; row++) {
    float *x = ps_wide_row(rows, row), length = sqrtf(ps_float_dot(x, x, rows.width));
    float scale = length > 0 ? 1 / length : 0;
    for (int c = 0; c < rows.width; c++) x[c] *= scale;
    projection->lengths[row] = gains[row] > 0 ? (float)(length / gains[row]) : 0;
  }
  return PS_OK;
}

PsStatus ps_projection_init(const PsContext *context, const PsGraph *graph, PsShape shape, int dim,
                            uint64_t seed, PsProjection *projection) {
  *projection = (PsProjection){0};
  PsOperator *a = ps_shaped_operator(graph, shape);
  if (!a) return PS_NO_MEMORY;
  PsLaplacian laplacian;
  PsSubspace subspace = {0};
  PsStatus status = ps_laplacian_init(
      context, a, (PsRegularisation){PS_AUTO_TAU, PS_FEATURE_TAU_SHARE}, &laplacian);
  if (status == PS_OK)
    status = ps_subspace_find(context, laplacian.matrix, dim, &(PsSubsample){0}, seed, &subspace);
  if (status == PS_OK) status = weigh(context, shape, dim, &subspace);
  if (status == PS_OK) status = take_rows(laplacian.gains, &subspace, projection);
  ps_subspace_clear(&subspace);
  ps_laplacian_clear(&laplacian);
  ps_operator_free(a);
  return status;
}
