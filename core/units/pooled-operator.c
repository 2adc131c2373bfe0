#include "units/pooled-operator.h"

#include "embed/laplacian.h"

#include <stdlib.h>

/* The random columns from which each row's sum of squares is estimated. */
enum { WIDTH = 2 * PS_DOUBLE_PANEL };

typedef struct {
  PsOperator base;
  const PsUnits *units;
  double *gains;
  int64_t *offsets; /* of the row sums */
  double *x;        /* those columns */
} PooledOperator;

static PsStatus visit_rows(const PsContext *context, const PooledOperator *self, PsRowVisit visit) {
  PsProducts products;
  PsStatus status = ps_products_init(context, self->units, self->x, WIDTH, &products);
  if (status == PS_OK)
    status = ps_products_visit(context, &products, (PsRequest){.pooled = true}, 0, visit, self);
  ps_products_clear(&products);
  return status;
}

static void scale_rows(const double *gains, PsPanels from, PsPanels to) {
  ps_panels_zero(to);
  for (int64_t row = 0; row < from.rows; row++)
    ps_panel_row_add(to.precision, ps_panels_row(to, 0, row), gains[row],
                     ps_panels_row(from, 0, row));
}

static PsStatus multiply(const PsContext *context, PsOperator *a, PsPanels x, PsPanels y) {
  const PooledOperator *self = (const PooledOperator *)a;
  if (!self->gains) {
    ps_panels_zero(y);
    for (int panel = 0; panel < x.count; panel++)
      PS_TRY(self->units->methods->add_product(context, self->units, ps_panels_view(x, panel, 1),
                                               ps_panels_view(y, panel, 1)));
    return PS_OK;
  }
  PsPanels both;
  PsStatus status = ps_panels_init(&both, x.precision, x.rows, 2);
  for (int panel = 0; status == PS_OK && panel < x.count; panel++) {
    PsPanels scaled = ps_panels_view(both, 0, 1), sum = ps_panels_view(both, 1, 1);
    scale_rows(self->gains, ps_panels_view(x, panel, 1), scaled);
    ps_panels_zero(sum);
    status = self->units->methods->add_product(context, self->units, scaled, sum);
    scale_rows(self->gains, sum, ps_panels_view(y, panel, 1));
  }
  free(both.data);
  return status;
}

/* Fills x with random signs times the gains. The squared length of a term is then about WIDTH
 * times that of its row of A_u G (Hutchinson 1990). */
static void fill_probes(PooledOperator *self, bool with_gains) {
  for (int64_t row = 0; row < ps_units_rows(self->units); row++) {
    uint64_t coins = ps_derive(0, (uint64_t)row);
    double gain = with_gains ? self->gains[row] : 1;
    for (int c = 0; c < WIDTH; c++) self->x[row * WIDTH + c] = coins >> c & 1 ? -gain : gain;
  }
}

/* Sets a row's strength. Column 0 of x is all ones, so it gives the row's sum. Weights of both
 * signs may cancel in that sum, so the row's norm, as estimated from the random columns, is used if
 * it is larger. */
static void store_strength(const void *data, int64_t row, PsTerms *terms, double *sum) {
  const PooledOperator *self = data;
  double squares = ps_terms_sum(terms, sum);
  self->offsets[row + 1] = terms->count;
  self->base.sums.moments[row].absolute = fmax(fabs(sum[0]), sqrt(squares / WIDTH));
}

/* Sets a row's sums for the operator without gains. Each entry of each unit counts as a separate
 * edge. The number of entries is not known. It is estimated as sum^2 / (sum of squares), which is
 * exact if their weights are equal. */
static void store_plain(const void *data, int64_t row, PsTerms *terms, double *sum) {
  const PooledOperator *self = data;
  double squares = ps_terms_sum(terms, sum), strength = fmax(0, sum[0]);
  for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++)
    squares -= pow(term->weight * term->row[0], 2);
  squares = fmax(0, squares) / (WIDTH - 1);
  double entries = squares > 0 ? strength * strength / squares : (double)terms->count;
  self->offsets[row + 1] =
      (int64_t)ceil(fmin(entries, (double)terms->count * self->base.shape.vertices));
  self->base.sums.moments[row] = (PsMoments){strength, strength, squares};
}

/* The variance of a row of the sum, estimated from the scatter of its terms about their mean. That
 * mean is itself estimated, so the scatter needs Bessel's correction. Without it, the noise of a
 * dozen graphs or fewer would pass for structure. */
static void store_scatter(const void *data, int64_t row, PsTerms *terms, double *sum) {
  const PooledOperator *self = data;
  double squares = ps_terms_sum(terms, sum), gain = self->gains[row];
  double units = (double)self->units->count;
  double scatter = (squares - ps_dot(sum, sum, WIDTH) / units) * units / fmax(1, units - 1);
  PsMoments *moments = &self->base.sums.moments[row];
  *moments =
      (PsMoments){0, gain * gain * moments->absolute, gain * gain * fmax(0, scatter) / WIDTH};
}

static PsStatus sum_rows(const PsContext *context, PsOperator *a) {
  PooledOperator *self = (PooledOperator *)a;
  int64_t rows = ps_operator_order(a);
  self->x = ps_alloc(rows * WIDTH, sizeof(double));
  self->offsets = ps_alloc_zero(rows + 1, sizeof(int64_t));
  a->sums = (PsRowSums){self->offsets, ps_alloc(rows, sizeof(PsMoments))};
  if (!self->x || !self->offsets || !a->sums.moments) return PS_NO_MEMORY;

  fill_probes(self, false);
  for (int64_t row = 0; row < rows; row++) self->x[row * WIDTH] = 1;
  PS_TRY(visit_rows(context, self, self->gains ? store_strength : store_plain));
  double total = 0;
  for (int64_t row = 0; row < rows; row++) {
    self->offsets[row + 1] += self->offsets[row];
    total += a->sums.moments[row].absolute;
  }
  PS_TRY(ps_operator_check_scale(a, PS_MOST_TESTED_STRENGTH)); /* before the gains hide it */
  if (!isfinite(total)) return PS_NUMERIC;
  if (total == 0) return PS_NO_EDGES;
  if (!self->gains) return PS_OK;
  PS_TRY(ps_laplacian_gains(a, &(PsRegularisation){PS_AUTO_TAU, 1}, self->gains));
  fill_probes(self, true);
  return visit_rows(context, self, store_scatter);
}

/* The sum itself, as an undirected graph on the rows. */
static PsStatus list_entries(const PsContext *context, PsOperator *a, const PsSubsample *columns,
                             PsEntryLists *lists) {
  enum { MOST_EDGES = 1 << 24 }; /* which take some 700 MB while the graph is built */
  const PooledOperator *self = (const PooledOperator *)a;
  PsEdges edges = {.weighted = true};
  PsStatus status = self->units->methods->list_edges(self->units, MOST_EDGES, &edges);
  /* The kernels take weights as floats. */
  double largest = 0;
  for (int64_t k = 0; k < edges.count; k++) largest = fmax(largest, fabs(edges.weights[k]));
  *lists = (PsEntryLists){.owned = true, .whole = true, .gains = self->gains};
  if (status == PS_OK && ps_norm_fits_single(largest))
    status = ps_graph_build(context, (int32_t)ps_operator_order(a), false, &edges, 1, &lists->graph,
                            NULL);
  ps_edges_clear(&edges);
  return status;
}

static void free_operator(PsOperator *a) {
  PooledOperator *self = (PooledOperator *)a;
  free(self->x);
  free(self->offsets);
  free(a->sums.moments);
  free(self);
}

PsOperator *ps_pooled_operator(const PsUnits *units, double *gains) {
  static const PsOperatorMethods methods = {.multiply = multiply,
                                            .sum_rows = sum_rows,
                                            .free = free_operator,
                                            .list_entries = list_entries};
  PooledOperator *self = malloc(sizeof *self);
  if (self) *self = (PooledOperator){{&methods, units->shape, .slow_products = true}, units, gains};
  return (PsOperator *)self;
}
