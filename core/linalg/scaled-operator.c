#include "linalg/scaled-operator.h"

#include "linalg/panel-rows.h"

#include <stdlib.h>

static PsStatus make_room(PsPanels *room, PsPrecision precision, int64_t rows, int count) {
  if (room->data && room->precision == precision && room->count >= count) return PS_OK;
  free(room->data);
  return ps_panels_init(room, precision, rows, count);
}

static PsStatus multiply_block(const PsContext *context, PsScaledProduct *product, PsPanels x,
                               PsPanels y) {
  PsOperator *a = product->a;
  bool widened = x.precision == PS_SINGLE && product->needs_doubles;
  PsPrecision precision = widened ? PS_DOUBLE : x.precision;
  int count = ps_panels_for(precision, ps_panels_columns(x));
  PsPanels in = x, out = y;
  if (product->right || widened) {
    PS_TRY(make_room(&product->room, precision, x.rows, widened ? 2 * count : count));
    in = ps_panels_view(product->room, 0, count);
    ps_panels_scale_rows(context, product->right, x, in);
  }
  if (widened) out = ps_panels_view(product->room, count, count);
  PS_TRY(a->methods->multiply(context, a, in, out));
  if (product->left || widened) ps_panels_scale_rows(context, product->left, out, y);
  return PS_OK;
}

/* Whether a diagonal would magnify numbers that a float has already lost. */
static bool is_huge(const double *diagonal, int64_t rows) {
  const double most = 1e15;
  bool huge = false;
  for (int64_t row = 0; diagonal && row < rows; row++) huge |= diagonal[row] > most;
  return huge;
}

PsStatus ps_scaled_multiply(const PsContext *context, PsScaledProduct *product, PsPanels x,
                            PsPanels y) {
  if (!product->checked)
    product->needs_doubles = !product->a->fits_single || is_huge(product->left, x.rows) ||
                             is_huge(product->right, x.rows);
  product->checked = true;
  int step = ps_panels_at_once(product->a, x);
  for (int p = 0; p < x.count; p += step)
    PS_TRY(
        multiply_block(context, product, ps_panels_view(x, p, step), ps_panels_view(y, p, step)));
  return PS_OK;
}

void ps_scaled_product_clear(PsScaledProduct *product) {
  free(product->room.data);
  product->room = (PsPanels){0};
}

typedef struct {
  PsOperator base;
  PsScaledProduct product;
  double *own_gains; /* of a submatrix, which owns its inner operator too */
} ScaledOperator;

static PsStatus multiply(const PsContext *context, PsOperator *a, PsPanels x, PsPanels y) {
  PsScaledProduct *product = &((ScaledOperator *)a)->product;
  product->a->few_products = a->few_products;
  return ps_scaled_multiply(context, product, x, y);
}

static PsStatus multiply_wide(const PsContext *context, PsOperator *a, PsWideProduct product) {
  const PsScaledProduct *own = &((ScaledOperator *)a)->product;
  product.left = own->left;
  product.right = own->right;
  return own->a->methods->multiply_wide(context, own->a, product);
}

/* The gains of the rows of A[S,S]. */
static double *restrict_gains(const ScaledOperator *self, const PsSubsample *s, int64_t *rows) {
  PsShape shape = self->base.shape;
  *rows = ps_shape_order(ps_shape_restrict(shape, s->members, s->size));
  double *gains = ps_alloc(*rows, sizeof(double));
  for (int64_t k = 0; gains && k < *rows; k++)
    gains[k] = self->product.right[ps_member_row(shape.vertices, s->members, s->size, k)];
  return gains;
}

static PsStatus multiply_columns(const PsContext *context, PsOperator *a, const PsSubsample *s,
                                 const double *x, int columns, double *y) {
  ScaledOperator *self = (ScaledOperator *)a;
  PsOperator *inner = self->product.a;
  int64_t rows = 0, width = ps_padded_width(columns);
  double *gains = restrict_gains(self, s, &rows), *scaled = ps_alloc(rows * width, sizeof(double));
  PsStatus status = gains && scaled ? PS_OK : PS_NO_MEMORY;
  for (int64_t k = 0; status == PS_OK && k < rows * width; k++) scaled[k] = gains[k / width] * x[k];
  if (status == PS_OK)
    status = inner->methods->multiply_columns(context, inner, s, scaled, columns, y);
  for (int64_t row = 0; status == PS_OK && row < ps_operator_order(a); row++)
    for (int c = 0; c < columns; c++) y[row * columns + c] *= self->product.left[row];
  free(gains);
  free(scaled);
  return status;
}

/* `sums` are a row's products with the gains and with their squares. Where its weights have both
 * signs those say little, and its own gain stands in for its neighbours'. */
static PsMoments scale_moments(PsMoments own, double gain, const double *sums) {
  bool positive = own.absolute > 0 && own.sum == own.absolute;
  double mean = positive ? sums[0] / own.sum : gain;
  double mean_square = positive ? sums[1] / own.sum : gain * gain;
  return (PsMoments){gain * mean * own.sum, gain * mean * own.absolute,
                     gain * gain * own.squares * mean_square};
}

static PsStatus sum_rows(const PsContext *context, PsOperator *a) {
  const PsScaledProduct *product = &((ScaledOperator *)a)->product;
  PsOperator *inner = product->a;
  int64_t rows = ps_operator_order(a);
  PS_TRY(ps_operator_survey(context, inner));
  a->sums = (PsRowSums){inner->sums.offsets, ps_alloc(rows, sizeof(PsMoments))};
  PsPanels both = {0};
  PS_TRY(a->sums.moments ? ps_panels_init(&both, PS_DOUBLE, rows, 2) : PS_NO_MEMORY);
  PsPanels x = ps_panels_view(both, 0, 1), y = ps_panels_view(both, 1, 1);
  for (int64_t row = 0; row < rows; row++) {
    double gain = product->right[row], powers[PS_DOUBLE_PANEL] = {gain, gain * gain};
    memcpy(ps_panels_row(x, 0, row), powers, sizeof powers);
  }
  ps_panels_zero_padding(x);
  inner->few_products = a->few_products;
  PsStatus status = inner->methods->multiply(context, inner, x, y);
  for (int64_t row = 0; status == PS_OK && row < rows; row++)
    a->sums.moments[row] = scale_moments(ps_row_moments(inner->sums, row), product->left[row],
                                         ps_panels_row(y, 0, row));
  free(both.data);
  return status;
}

static PsStatus induce(const PsContext *context, PsOperator *a, const PsSubsample *s,
                       PsOperator **submatrix) {
  ScaledOperator *self = (ScaledOperator *)a;
  PsOperator *inner = NULL;
  int64_t rows = 0;
  double *gains = restrict_gains(self, s, &rows);
  PsStatus status =
      gains ? self->product.a->methods->induce(context, self->product.a, s, &inner) : PS_NO_MEMORY;
  if (status == PS_OK) status = ps_operator_survey(context, inner);
  if (status == PS_OK && !(*submatrix = ps_scaled_operator(inner, gains))) status = PS_NO_MEMORY;
  if (status == PS_OK) {
    ((ScaledOperator *)*submatrix)->own_gains = gains;
    return PS_OK;
  }
  ps_operator_free(inner);
  free(gains);
  return status;
}

static void join_components(const PsContext *context, const PsOperator *a, int32_t *parents) {
  const PsOperator *inner = ((const ScaledOperator *)a)->product.a;
  inner->methods->join_components(context, inner, parents);
}

static PsStatus list_entries(const PsContext *context, PsOperator *a, const PsSubsample *columns,
                             PsEntryLists *lists) {
  const PsScaledProduct *product = &((ScaledOperator *)a)->product;
  PsOperator *inner = product->a;
  if (!inner->methods->list_entries || !inner->fits_single) return PS_OK;
  PS_TRY(inner->methods->list_entries(context, inner, columns, lists));
  lists->gains = product->right;
  return PS_OK;
}

static void free_operator(PsOperator *a) {
  ScaledOperator *self = (ScaledOperator *)a;
  if (self->own_gains) ps_operator_free(self->product.a);
  ps_scaled_product_clear(&self->product);
  free(self->own_gains);
  free(a->sums.moments);
  free(self);
}

PsOperator *ps_scaled_operator(PsOperator *a, const double *gains) {
  static const PsOperatorMethods methods = {multiply,      multiply_columns, sum_rows,
                                            induce,        join_components,  NULL,
                                            free_operator, multiply_wide,    list_entries};
  ScaledOperator *self = malloc(sizeof *self);
  if (self)
    *self = (ScaledOperator){{&methods, a->shape, .by_passes = a->by_passes}, {a, gains, gains}};
  return (PsOperator *)self;
}

double *ps_inverse_strengths(const PsOperator *a) {
  double *inverses = ps_alloc(ps_operator_order(a), sizeof(double));
  for (int64_t row = 0; inverses && row < ps_operator_order(a); row++) {
    double strength = ps_row_moments(a->sums, row).absolute;
    inverses[row] = isnormal(strength) ? 1 / strength : 0;
  }
  return inverses;
}
