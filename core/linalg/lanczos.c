#include "linalg/lanczos.h"

#include "linalg/dense.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* One round of orthonormalisation leaves an error proportional to the condition number of the Gram
 * matrix. If that number exceeds this limit, another round follows. */
static const double WELL_CONDITIONED = 1e3;

/* In compact form, z can grow along the null space of B. The terms of B z then cancel, until the
 * result is only rounding error. The run fails if the square of one term exceeds this multiple of
 * the squared norm of the matrix. */
static const double MOST_CANCELLED = 1e7;

static double epsilon(const PsLanczos *lanczos) {
  return lanczos->basis.precision == PS_SINGLE ? FLT_EPSILON : DBL_EPSILON;
}

/* A component of A W is taken for rounding error if its norm, relative to that of A, is below this.
 * It is 1e-14 in double precision. */
static double negligible(const PsLanczos *lanczos) {
  enum { ROUNDINGS = 45 };
  return ROUNDINGS * epsilon(lanczos);
}

static int64_t most_columns(const PsLanczos *lanczos) { return ps_panels_columns(lanczos->basis); }

static PsPanels next_block(const PsLanczos *lanczos) {
  return ps_panels_view(lanczos->basis, lanczos->size, lanczos->block);
}

static PsPanels last_panels(const PsLanczos *lanczos, int count) {
  return ps_panels_view(lanczos->basis, lanczos->size - count, count);
}

/* out = v factors. In compact form the three sections are transformed one by one, so that each core
 * works on the same rows as in other steps, and finds them in its cache. */
static PsStatus transform(const PsLanczos *lanczos, PsPanels v, const double *factors,
                          PsPanels out) {
  const PsCompactForm *form = lanczos->form;
  if (!form) return ps_panels_transform(lanczos->context, v, factors, out);
  for (int k = 0; k < PS_SECTIONS; k++)
    PS_TRY(ps_panels_transform(lanczos->context, ps_compact_section(form, v, k), factors,
                               ps_compact_section(form, out, k)));
  return PS_OK;
}

static void randomise_column(PsLanczos *lanczos, int column) {
  double scale = sqrt(12.0 / (double)lanczos->basis.rows); /* for a length of about 1 */
  PsRandom random = {ps_random_bits(&lanczos->random)};
  for (int64_t row = 0; row < lanczos->basis.rows; row++)
    ps_panels_set(next_block(lanczos), row, column, scale * (ps_random_unit(&random) - 0.5));
}

static PsStatus inner_products(const PsLanczos *lanczos, PsPanels v, PsPanels w, double *products) {
  return lanczos->form ? ps_compact_dots(lanczos->context, lanczos->form, v, w, products)
                       : ps_panels_dots(lanczos->context, v, w, products);
}

/* The subtraction in `project_out`, for the compact form. With `renew_g`, g is recomputed as G z;
 * otherwise it is updated along with x and z. It must be recomputed after a product, which does not
 * set it. It must also be recomputed after most of W has cancelled, which magnifies the relative
 * error in g. */
static PsStatus subtract_compact(PsLanczos *lanczos, PsPanels v, bool renew_g) {
  const PsCompactForm *form = lanczos->form;
  PsPanels w = next_block(lanczos);
  for (int k = 0; k < (renew_g ? PS_SECTION_G : PS_SECTIONS); k++)
    PS_TRY(ps_panels_subtract(lanczos->context, ps_compact_section(form, v, k), lanczos->overlaps,
                              ps_compact_section(form, w, k), NULL));
  double term = 0;
  for (int p = 0; renew_g && p < w.count; p++)
    term = fmax(term, form->weigh(lanczos->context, form, ps_panels_view(w, p, 1)));
  PS_TRY(inner_products(lanczos, w, w, lanczos->gram));
  return term <= MOST_CANCELLED * fmax(lanczos->scale * lanczos->scale, lanczos->gram[0])
             ? PS_OK
             : PS_NUMERIC;
}

/* Subtracts from W its components along `v`, which is some panels of V. Leaves the coefficients in
 * `overlaps`, and the new W'W in `gram`. */
static PsStatus project_out(PsLanczos *lanczos, PsPanels v, bool renew_g) {
  PsPanels w = next_block(lanczos);
  PS_TRY(inner_products(lanczos, v, w, lanczos->overlaps));
  return lanczos->form
             ? subtract_compact(lanczos, v, renew_g)
             : ps_panels_subtract(lanczos->context, v, lanczos->overlaps, w, lanczos->gram);
}

/* One round of orthonormalising the columns of W, through the eigenvectors of their Gram matrix
 * (Stathopoulos and Wu 2002). B is updated so that the product W B does not change. A direction
 * that holds only rounding error, as when V is invariant under A, is replaced with a random vector.
 *
 * `removed` is the squared norm that the preceding projection subtracted from W. `done` is set if
 * this round was accurate, so that no other is needed. */
static PsStatus normalise(PsLanczos *lanczos, double removed, bool *done) {
  int64_t width = ps_lanczos_block_width(lanczos);
  double *gram = lanczos->gram, *factors = gram + width * width,
         *coupling = factors + width * width, *values = coupling + width * width;
  PS_TRY(ps_dense_eigen((int)width, gram, values));
  double largest = values[width - 1];
  *done = values[0] * WELL_CONDITIONED > largest && values[0] > removed;

  ps_dense_multiply(gram, lanczos->coupling, width, (int)width, (int)width, coupling);
  for (int64_t k = 0; k < width; k++) {
    double *row = coupling + k * width;
    double length = sqrt(fmax(values[k], negligible(lanczos) * largest)),
           weight = sqrt(ps_dot(row, row, width));
    bool empty = values[k] * WELL_CONDITIONED * WELL_CONDITIONED <= largest + removed &&
                 length * weight <= negligible(lanczos) * lanczos->scale;
    values[k] = empty ? 0 : length;
    for (int64_t c = 0; c < width; c++) {
      factors[c * width + k] = empty ? 0 : gram[k * width + c] / length;
      lanczos->coupling[k * width + c] = values[k] * row[c];
    }
  }
  PS_TRY(transform(lanczos, next_block(lanczos), factors, next_block(lanczos)));
  for (int k = 0; k < width; k++)
    if (values[k] == 0) {
      if (lanczos->form) return PS_NUMERIC; /* in compact form, the remaining z may be garbage */
      randomise_column(lanczos, k);
      *done = false;
    }
  return PS_OK;
}

/* The most by which the last step can have magnified an error: 2 |A| over the least singular value
 * of B. */
static double error_growth(const PsLanczos *lanczos) {
  int64_t width = ps_lanczos_block_width(lanczos);
  double least = INFINITY;
  for (int64_t k = 0; k < width; k++)
    least =
        fmin(least, ps_dot(lanczos->coupling + k * width, lanczos->coupling + k * width, width));
  return 2 * lanczos->scale / sqrt(least);
}

/* A bound on the overlap of W with V, if W is not projected against V. Through the three-term
 * recurrence, W inherits the loss of orthogonality of the two blocks before it. */
static double loss_bound(PsLanczos *lanczos) {
  lanczos->growth = error_growth(lanczos);
  return lanczos->growth * (lanczos->losses[1] + lanczos->losses[0] / 2 + epsilon(lanczos));
}

/* Whether W can be expected to stay orthogonal enough to V without a projection. A projection is
 * always done in two consecutive steps, because the recurrence passes on the errors of two
 * blocks. */
static bool may_skip_projection(const PsLanczos *lanczos) {
  return lanczos->losses[0] <= lanczos->losses[1] &&
         lanczos->growth * (lanczos->losses[1] + epsilon(lanczos)) < lanczos->allowed_loss / 2;
}

/* Makes W orthonormal and orthogonal to V, and sets B so that the new W times B is the old W.
 * `gram` must hold W'W. In a sparse graph, projecting W against all of V is most of the cost of a
 * step. So that is skipped while a bound shows the loss of orthogonality to be within the
 * allowance. */
static PsStatus orthonormalise(PsLanczos *lanczos) {
  enum { MOST_ROUNDS = 12 };
  int64_t width = ps_lanczos_block_width(lanczos);
  for (int64_t i = 0; i < width * width; i++) lanczos->coupling[i] = i % (width + 1) == 0;
  bool done = false, magnified = false;
  double loss = 0;
  /* The recurrence has just projected W against the last two blocks of V, so the first round leaves
   * those `recent` panels out. They are projected out again if full precision is wanted, or if most
   * of A W cancelled. */
  enum { MOST_GROWTH = 100 };
  int recent =
      lanczos->allowed_loss > 0 && lanczos->size > 2 * lanczos->block ? 2 * lanczos->block : 0;
  if (lanczos->size == 0) {
    PS_TRY(normalise(lanczos, 0, &done));
  } else if (may_skip_projection(lanczos)) {
    PS_TRY(normalise(lanczos, 0, &done));
    magnified = !done;
    if (!done) recent = 0;
    loss = loss_bound(lanczos);
    done = done && loss < lanczos->allowed_loss;
  }
  for (int round = 0; !done; round++, recent = 0) {
    if (round == MOST_ROUNDS) return PS_NUMERIC;
    PsPanels v = ps_panels_view(lanczos->basis, 0, lanczos->size - recent);
    PS_TRY(project_out(lanczos, v, round > 0 || magnified));
    double removed = ps_dot(lanczos->overlaps, lanczos->overlaps, ps_panels_columns(v) * width);
    PS_TRY(normalise(lanczos, removed, &done));
    done = done && (recent == 0 || error_growth(lanczos) < MOST_GROWTH);
    loss = 0;
  }
  lanczos->losses[0] = lanczos->losses[1];
  lanczos->losses[1] = loss;
  lanczos->raw = false;
  return PS_OK;
}

PsStatus ps_lanczos_init(PsLanczos *lanczos, const PsContext *context, PsOperator *a,
                         PsBasisPlan plan, PsStart start, uint64_t seed) {
  *lanczos =
      (PsLanczos){context, a, plan.form, {ps_derive(seed, PS_STREAM_SOLVER)}, .block = plan.block};
  int64_t rows = plan.form ? ps_compact_rows(plan.form) : ps_operator_order(a);
  PS_TRY(ps_panels_init(&lanczos->basis, plan.precision, rows, plan.capacity));
  ps_touch(context, lanczos->basis.data,
           ps_min(plan.certain, plan.capacity) * lanczos->basis.stride);
  int64_t most = most_columns(lanczos), width = ps_lanczos_block_width(lanczos);
  lanczos->projection = ps_alloc(most * most, sizeof(double));
  lanczos->overlaps = ps_alloc(most * width, sizeof(double));
  lanczos->gram = ps_alloc(4 * width * width, sizeof(double));
  lanczos->coupling = ps_alloc(width * width, sizeof(double));
  lanczos->residuals = ps_alloc(most, sizeof(double));
  if (!lanczos->projection || !lanczos->overlaps || !lanczos->gram || !lanczos->coupling ||
      !lanczos->residuals)
    return PS_NO_MEMORY;
  PS_TRY(ps_ritz_init(&lanczos->ritz, most, width, plan.precision));
  lanczos->values = lanczos->ritz.spectrum.values;

  PsPanels w = next_block(lanczos);
  if (plan.form)
    ps_start_fill_compact(context, a, plan.form, ps_random_bits(&lanczos->random), w);
  else
    PS_TRY(ps_start_fill(context, a, start, ps_random_bits(&lanczos->random), w));
  PS_TRY(inner_products(lanczos, w, w, lanczos->gram));
  /* The start vectors have length about 1, and linear dependence is judged against that. */
  lanczos->scale = 1;
  PsStatus status = orthonormalise(lanczos);
  lanczos->scale = 0;
  return status;
}

void ps_lanczos_clear(PsLanczos *lanczos) {
  free(lanczos->basis.data);
  free(lanczos->projection);
  ps_ritz_clear(&lanczos->ritz);
  free(lanczos->overlaps);
  free(lanczos->gram);
  free(lanczos->coupling);
  free(lanczos->residuals);
  *lanczos = (PsLanczos){0};
}

/* Enters the overlaps with the last `count` panels of V as the last block of columns of T. */
static void extend_projection(PsLanczos *lanczos, int count) {
  int64_t width = ps_lanczos_block_width(lanczos), order = ps_lanczos_order(lanczos),
          skipped = order - ps_panels_columns(last_panels(lanczos, count));
  for (int64_t row = 0; row < order; row++)
    for (int64_t c = 0; c < width; c++) {
      double entry = row < skipped ? 0 : lanczos->overlaps[(row - skipped) * width + c];
      lanczos->projection[row * most_columns(lanczos) + order - width + c] = entry;
      lanczos->scale = fmax(lanczos->scale, fabs(entry));
    }
}

static PsStatus multiply(const PsLanczos *lanczos, PsPanels x, PsPanels y) {
  const PsCompactForm *form = lanczos->form;
  if (!form) return lanczos->a->methods->multiply(lanczos->context, lanczos->a, x, y);
  for (int p = 0; p < x.count; p++)
    form->multiply(lanczos->context, form, ps_panels_view(x, p, 1), ps_panels_view(y, p, 1));
  return PS_OK;
}

PsStatus ps_lanczos_step(PsLanczos *lanczos) {
  if (lanczos->raw) PS_TRY(orthonormalise(lanczos));
  PsPanels w = next_block(lanczos);
  int count = lanczos->coupled + lanczos->block;
  lanczos->size += lanczos->block;
  lanczos->coupled = lanczos->block;
  lanczos->steps++;
  PS_TRY(multiply(lanczos, w, next_block(lanczos)));
  /* The Lanczos recurrence. In exact arithmetic the rest of V is orthogonal to A W already. */
  PS_TRY(project_out(lanczos, last_panels(lanczos, count), true));
  extend_projection(lanczos, count);
  lanczos->raw = true; /* put off, as the last step does not need W orthonormal */
  return PS_OK;
}

PsStatus ps_lanczos_solve(PsLanczos *lanczos) {
  int64_t order = ps_lanczos_order(lanczos), width = ps_lanczos_block_width(lanczos);
  PsSmallSpectrum *small = &lanczos->ritz.spectrum;
  small->order = order;
  for (int64_t row = 0; row < order; row++)
    for (int64_t column = row; column < order; column++)
      small->matrix[row * order + column] = small->matrix[column * order + row] =
          lanczos->projection[row * most_columns(lanczos) + column];
  PS_TRY(ps_ritz_solve(&lanczos->ritz));
  lanczos->scale = fmax(lanczos->scale, fmax(-lanczos->values[0], lanczos->values[order - 1]));
  /* W is still raw, so it includes the factor B. The residual of the Ritz vector V y is therefore W
   * times the last block of y. */
  for (int64_t k = 0; k < order; k++) {
    const double *last = small->tails + k * width;
    double square = 0;
    for (int64_t row = 0; row < width; row++)
      square += last[row] * ps_dot(lanczos->gram + row * width, last, width);
    lanczos->residuals[k] = sqrt(fmax(square, 0));
  }
  return PS_OK;
}

/* The coordinates of the chosen Ritz vectors as columns, filled up to whole panels. */
static double *gather_coordinates(const PsLanczos *lanczos, const int *chosen, int count) {
  PsPrecision precision = lanczos->basis.precision;
  return ps_ritz_vectors(&lanczos->ritz, chosen, count,
                         (int64_t)ps_panels_for(precision, count) * ps_panel_width(precision));
}

PsStatus ps_lanczos_restart(PsLanczos *lanczos, const int *chosen, int count) {
  if (lanczos->raw) PS_TRY(orthonormalise(lanczos));
  double *factors = gather_coordinates(lanczos, chosen, count);
  if (!factors) return PS_NO_MEMORY;
  PsPanels v = last_panels(lanczos, lanczos->size), w = next_block(lanczos);
  lanczos->coupled = lanczos->size = ps_panels_for(v.precision, count);
  PsStatus status = transform(lanczos, v, factors, ps_panels_view(v, 0, lanczos->size));
  free(factors);
  /* Forces a projection: the kept vectors mix the errors of all earlier blocks. */
  lanczos->losses[0] = INFINITY;
  memmove(next_block(lanczos).data, w.data, (size_t)(w.stride * w.count));
  for (int64_t row = 0; row < count; row++)
    for (int64_t column = row; column < count; column++)
      lanczos->projection[row * most_columns(lanczos) + column] =
          row == column ? lanczos->values[chosen[row]] : 0;
  return status;
}

PsStatus ps_lanczos_vectors(const PsLanczos *lanczos, const int *chosen, int count, bool consume,
                            double *vectors) {
  double *factors = gather_coordinates(lanczos, chosen, count);
  if (!factors) return PS_NO_MEMORY;
  PsPanels v = last_panels(lanczos, lanczos->size);
  if (lanczos->form) v = ps_compact_section(lanczos->form, v, PS_SECTION_X);
  PsStatus status = ps_panels_export(lanczos->context, v, factors, count, consume, vectors);
  free(factors);
  return status;
}
