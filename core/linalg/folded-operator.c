#include "linalg/folded-operator.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  PsOperator base;
  PsOperator *dilation;
  int64_t *offsets; /* of the row sums */
} FoldedOperator;

static PsStatus multiply(const PsContext *context, PsOperator *a, PsPanels x, PsPanels y) {
  PsOperator *dilation = ((FoldedOperator *)a)->dilation;
  size_t bytes = (size_t)x.rows * PS_PANEL_ROW_BYTES;
  PsPanels both;
  PS_TRY(ps_panels_init(&both, x.precision, 2 * x.rows, 2 * x.count));
  PsPanels in = ps_panels_view(both, 0, x.count), out = ps_panels_view(both, x.count, x.count);
  for (int p = 0; p < x.count; p++)
    for (int side = 0; side < 2; side++)
      memcpy(ps_panels_row(in, p, side * x.rows), ps_panels_row(x, p, 0), bytes);
  ps_panels_zero_padding(in);
  PsStatus status = dilation->methods->multiply(context, dilation, in, out);
  for (int p = 0; status == PS_OK && p < x.count; p++) {
    memcpy(ps_panels_row(y, p, 0), ps_panels_row(out, p, 0), bytes);
    for (int64_t row = 0; row < x.rows; row++)
      ps_panel_row_add(x.precision, ps_panels_row(y, p, row), 1,
                       ps_panels_row(out, p, x.rows + row));
  }
  ps_panels_zero_padding(y);
  free(both.data);
  return status;
}

/* Estimates the sum of the squared entries of A + A'. The row sums of A do not give it: an arc and
 * its reverse merge into one entry, whose square exceeds the sum of their squares. The estimate is
 * the mean squared length of the product with vectors of random signs (Hutchinson 1990). */
static PsStatus probe_squares(const PsContext *context, PsOperator *a, double *squares) {
  enum { PANELS = 4, COLUMNS = PANELS * PS_DOUBLE_PANEL };
  PsPanels both;
  PS_TRY(ps_panels_init(&both, PS_DOUBLE, a->shape.vertices, 2 * PANELS));
  PsPanels x = ps_panels_view(both, 0, PANELS), y = ps_panels_view(both, PANELS, PANELS);
  for (int64_t row = 0; row < x.rows; row++)
    for (int c = 0; c < COLUMNS; c++)
      ps_panels_set(x, row, c, ps_derive(0, (uint64_t)row) >> c & 1 ? -1 : 1);
  PsStatus status = multiply(context, a, x, y);
  *squares = 0;
  for (int p = 0; status == PS_OK && p < PANELS; p++)
    *squares +=
        ps_dot(ps_panels_row(y, p, 0), ps_panels_row(y, p, 0), y.rows * PS_DOUBLE_PANEL) / COLUMNS;
  free(both.data);
  return status;
}

static PsStatus sum_rows(const PsContext *context, PsOperator *a) {
  FoldedOperator *self = (FoldedOperator *)a;
  PsRowSums arcs = self->dilation->sums;
  int64_t rows = a->shape.vertices;
  self->offsets = ps_alloc_zero(rows + 1, sizeof(int64_t));
  a->sums = (PsRowSums){self->offsets, ps_alloc(rows, sizeof(PsMoments))};
  if (!self->offsets || !a->sums.moments) return PS_NO_MEMORY;
  double apart = 0, together = 0;
  for (int64_t row = 0; row < rows; row++) {
    PsMoments out = ps_row_moments(arcs, row), in = ps_row_moments(arcs, rows + row);
    self->offsets[row + 1] =
        self->offsets[row] + ps_vertex_degree(self->dilation->shape, arcs, row);
    a->sums.moments[row] =
        (PsMoments){out.sum + in.sum, out.absolute + in.absolute, out.squares + in.squares};
    apart += a->sums.moments[row].squares;
  }
  PS_TRY(probe_squares(context, a, &together));
  double growth = apart > 0 ? fmin(2, fmax(1, together / apart)) : 1;
  for (int64_t row = 0; row < rows; row++) a->sums.moments[row].squares *= growth;
  return PS_OK;
}

static void free_operator(PsOperator *a) {
  free(((FoldedOperator *)a)->offsets);
  free(a->sums.moments);
  free(a);
}

PsOperator *ps_folded_operator(PsOperator *dilation) {
  static const PsOperatorMethods methods = {
      .multiply = multiply, .sum_rows = sum_rows, .free = free_operator};
  FoldedOperator *self = malloc(sizeof *self);
  if (self)
    *self = (FoldedOperator){{&methods, ps_shape_square(dilation->shape.vertices, false),
                              .by_passes = dilation->by_passes},
                             dilation};
  return (PsOperator *)self;
}
