#include "checked-operator.h"

typedef struct {
  PsOperator base;
  PsOperator *inner;
  PsStored *stored;
  PsStatus *fault;
} Checked;

static PsStatus multiply(const PsContext *context, PsOperator *a, PsPanels x, PsPanels y) {
  Checked *self = (Checked *)a;
  PS_TRY(ps_stored_check(context, self->stored));
  self->inner->few_products = a->few_products;
  return self->inner->methods->multiply(context, self->inner, x, y);
}

static PsStatus multiply_wide(const PsContext *context, PsOperator *a, PsWideProduct product) {
  Checked *self = (Checked *)a;
  PS_TRY(ps_stored_check(context, self->stored));
  return self->inner->methods->multiply_wide(context, self->inner, product);
}

static PsStatus multiply_columns(const PsContext *context, PsOperator *a, const PsSubsample *s,
                                 const double *x, int columns, double *y) {
  Checked *self = (Checked *)a;
  PS_TRY(ps_stored_check_vertices(context, self->stored, s->members, s->size));
  return self->inner->methods->multiply_columns(context, self->inner, s, x, columns, y);
}

/* Without weights, the offsets are all that this reads. */
static PsStatus sum_rows(const PsContext *context, PsOperator *a) {
  Checked *self = (Checked *)a;
  if (self->stored->graph.weights) PS_TRY(ps_stored_check(context, self->stored));
  PS_TRY(ps_operator_survey(context, self->inner));
  a->sums = self->inner->sums;
  return PS_OK;
}

static PsStatus induce(const PsContext *context, PsOperator *a, const PsSubsample *s,
                       PsOperator **submatrix) {
  Checked *self = (Checked *)a;
  PS_TRY(ps_stored_check_vertices(context, self->stored, s->members, s->size));
  return self->inner->methods->induce(context, self->inner, s, submatrix);
}

static void join_components(const PsContext *context, const PsOperator *a, int32_t *parents) {
  const Checked *self = (const Checked *)a;
  PsStatus status = ps_stored_check(context, self->stored);
  if (status == PS_OK)
    self->inner->methods->join_components(context, self->inner, parents);
  else
    *self->fault = status;
}

static PsStatus sample_edges(const PsContext *context, PsOperator *a, double share, uint64_t seed,
                             PsGraph *sample) {
  Checked *self = (Checked *)a;
  PS_TRY(ps_stored_check(context, self->stored));
  return self->inner->methods->sample_edges(context, self->inner, share, seed, sample);
}

static void free_operator(PsOperator *a) {
  ps_operator_free(((Checked *)a)->inner);
  free(a);
}

PsOperator *checked_operator(PsOperator *inner, PsStored *stored, PsStatus *fault) {
  static const PsOperatorMethods methods = {.multiply = multiply,
                                            .multiply_columns = multiply_columns,
                                            .sum_rows = sum_rows,
                                            .induce = induce,
                                            .join_components = join_components,
                                            .sample_edges = sample_edges,
                                            .free = free_operator,
                                            .multiply_wide = multiply_wide};
  Checked *self = inner ? malloc(sizeof *self) : NULL;
  if (self)
    *self = (Checked){{&methods, inner->shape}, inner, stored, fault};
  else
    ps_operator_free(inner);
  return (PsOperator *)self;
}
