#include "linalg/sum-operator.h"

#include "graph/components.h"
#include "linalg/graph-operator.h"

#include <stdlib.h>

typedef struct {
  PsOperator base;
  PsOperator *a;
  bool owns_a;
  PsGraph b;
  int64_t *offsets; /* of the row sums */
} SumOperator;

static PsStatus multiply(const PsContext *context, PsOperator *sum, PsPanels x, PsPanels y) {
  SumOperator *self = (SumOperator *)sum;
  PS_TRY(self->a->methods->multiply(context, self->a, x, y));
  ps_graph_add_product(context, &self->b, x, y);
  return PS_OK;
}

static PsStatus multiply_columns(const PsContext *context, PsOperator *sum, const PsSubsample *s,
                                 const double *x, int columns, double *y) {
  SumOperator *self = (SumOperator *)sum;
  const PsGraph *b = &self->b;
  PS_TRY(self->a->methods->multiply_columns(context, self->a, s, x, columns, y));
  for (int64_t k = 0; k < (int64_t)s->size * ps_graph_sides(b); k++) {
    int64_t row = ps_member_row(b->vertices, s->members, s->size, k);
    for (int64_t entry = b->offsets[row]; entry < b->offsets[row + 1]; entry++)
      for (int c = 0; c < columns; c++)
        y[(int64_t)b->targets[entry] * columns + c] +=
            b->weights[entry] * x[k * ps_padded_width(columns) + c];
  }
  return PS_OK;
}

static PsStatus sum_rows(const PsContext *context, PsOperator *sum) {
  SumOperator *self = (SumOperator *)sum;
  int64_t rows = ps_operator_order(sum);
  PS_TRY(ps_operator_survey(context, self->a));
  self->offsets = ps_alloc(rows + 1, sizeof(int64_t));
  sum->sums = (PsRowSums){self->offsets, ps_alloc(rows, sizeof(PsMoments))};
  if (!self->offsets || !sum->sums.moments) return PS_NO_MEMORY;
  for (int64_t row = 0; row <= rows; row++)
    self->offsets[row] = self->a->sums.offsets[row] + self->b.offsets[row];
  for (int64_t row = 0; row < rows; row++)
    sum->sums.moments[row] = ps_row_moments(self->a->sums, row);
  ps_moments_add_graph(sum->sums.moments, &self->b);
  return PS_OK;
}

static PsStatus induce(const PsContext *context, PsOperator *sum, const PsSubsample *s,
                       PsOperator **submatrix) {
  SumOperator *self = (SumOperator *)sum;
  PsOperator *a = NULL;
  PsGraph b = {0};
  PsStatus status = self->a->methods->induce(context, self->a, s, &a);
  if (status == PS_OK) status = ps_graph_induce(context, &self->b, s->members, s->size, &b);
  if (status == PS_OK && !(*submatrix = ps_sum_operator(a, &b))) status = PS_NO_MEMORY;
  if (status == PS_OK)
    ((SumOperator *)*submatrix)->owns_a = true;
  else
    ps_operator_free(a);
  return status;
}

static void join_components(const PsContext *context, const PsOperator *sum, int32_t *parents) {
  const SumOperator *self = (const SumOperator *)sum;
  self->a->methods->join_components(context, self->a, parents);
  ps_components_join_graph(context, parents, &self->b);
}

/* Samples from A only. B corrects the weights of A, and its entries do not count as edges. */
static PsStatus sample_edges(const PsContext *context, PsOperator *sum, double share, uint64_t seed,
                             PsGraph *sample) {
  PsOperator *a = ((SumOperator *)sum)->a;
  return a->methods->sample_edges(context, a, share, seed, sample);
}

static void free_operator(PsOperator *sum) {
  SumOperator *self = (SumOperator *)sum;
  if (self->owns_a) ps_operator_free(self->a);
  ps_graph_clear(&self->b);
  free(self->offsets);
  free(sum->sums.moments);
  free(self);
}

PsOperator *ps_sum_operator(PsOperator *a, PsGraph *b) {
  static const PsOperatorMethods methods = {multiply,        multiply_columns, sum_rows,     induce,
                                            join_components, sample_edges,     free_operator};
  SumOperator *self = malloc(sizeof *self);
  if (self)
    *self = (SumOperator){{&methods, a->shape, .by_passes = a->by_passes}, a, false, *b};
  else
    ps_graph_clear(b);
  *b = (PsGraph){0};
  return (PsOperator *)self;
}

PsStatus ps_operator_augment(const PsContext *context, PsOperator *a, PsOperator **augmented) {
  PsShape shape = a->shape;
  int64_t rows = ps_operator_order(a), at = 0;
  PsGraph diagonal;
  PS_TRY(ps_operator_survey(context, a));
  PS_TRY(ps_graph_init(&diagonal, shape.vertices, shape.kind == PS_DIRECTED, true, rows));
  for (int64_t row = 0; row < rows; row++) {
    int64_t twin = (row + shape.vertices) % rows; /* the vertex's other row, if it has two */
    diagonal.targets[at] = (int32_t)twin;
    diagonal.weights[at] =
        (ps_row_moments(a->sums, row).absolute + ps_row_moments(a->sums, twin).absolute) / 2 /
        (double)ps_max(shape.vertices - 1, 1);
    at += diagonal.weights[at] != 0 && shape.kind != PS_RECTANGULAR;
    diagonal.offsets[row + 1] = at;
  }
  *augmented = ps_sum_operator(a, &diagonal);
  return *augmented ? PS_OK : PS_NO_MEMORY;
}
