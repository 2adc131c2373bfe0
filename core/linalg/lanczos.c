#include "linalg/lanczos.h"

#include "linalg/dense.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* A part of A W this much smaller than A is rounding error. */
static const double NEGLIGIBLE = 1e-14;

static int64_t block_width(const PsLanczos *lanczos) { return (int64_t)lanczos->block * PS_PANEL; }

static int64_t most_columns(const PsLanczos *lanczos) {
  return (int64_t)lanczos->basis.count * PS_PANEL;
}

static PsPanels next_block(const PsLanczos *lanczos) {
  return ps_panels_slice(lanczos->basis, lanczos->size, lanczos->block);
}

static void randomise_column(PsLanczos *lanczos, int column) {
  double *x = ps_panels_at(next_block(lanczos), 0, column);
  double scale = sqrt(12.0 / (double)lanczos->basis.rows);
  PsRandom random = {ps_random_bits(&lanczos->random)};
  for (int64_t row = 0; row < lanczos->basis.rows; row++)
    x[row * PS_PANEL] = scale * (ps_random_unit(&random) - 0.5);
}

/* Sets `work` to the components of W along the last `count` panels of V. */
static PsStatus measure(PsLanczos *lanczos, int count) {
  return ps_panels_dots(lanczos->context,
                        ps_panels_slice(lanczos->basis, lanczos->size - count, count),
                        next_block(lanczos), lanczos->work);
}

/* Takes those components from W. */
static PsStatus subtract(PsLanczos *lanczos, int count) {
  return ps_panels_subtract(lanczos->context,
                            ps_panels_slice(lanczos->basis, lanczos->size - count, count),
                            lanczos->work, next_block(lanczos));
}

/* One round of orthonormalising W within itself through the eigenvectors of its Gram matrix
 * (Stathopoulos and Wu 2002), keeping W B as it was. A direction that holds nothing but rounding
 * error, as when the space is invariant, gives way to a random one. `removed` is the squared norm
 * that the projection before took away; `done` tells whether this round was accurate. */
static PsStatus normalise(PsLanczos *lanczos, double removed, bool *done) {
  int64_t width = block_width(lanczos);
  double *gram = lanczos->work, *factors = gram + width * width,
         *coupling = factors + width * width, *values = coupling + width * width;
  PsPanels w = next_block(lanczos);
  PS_TRY(ps_panels_dots(lanczos->context, w, w, gram));
  PS_TRY(ps_dense_eigen((int)width, gram, values));
  double largest = values[width - 1];
  *done = values[0] > 1e-3 * largest && values[0] > removed;

  ps_dense_multiply(gram, lanczos->coupling, width, (int)width, (int)width, coupling);
  for (int64_t k = 0; k < width; k++) {
    double *row = coupling + k * width;
    double length = sqrt(fmax(values[k], NEGLIGIBLE * largest)),
           weight = sqrt(ps_dot(row, row, width));
    bool empty =
        values[k] <= 1e-6 * (largest + removed) && length * weight <= NEGLIGIBLE * lanczos->scale;
    values[k] = empty ? 0 : length;
    for (int64_t c = 0; c < width; c++) {
      factors[c * width + k] = empty ? 0 : gram[k * width + c] / length;
      lanczos->coupling[k * width + c] = values[k] * row[c];
    }
  }
  PS_TRY(ps_panels_transform(lanczos->context, w, factors, w));
  for (int k = 0; k < width; k++)
    if (values[k] == 0) {
      randomise_column(lanczos, k);
      *done = false;
    }
  return PS_OK;
}

/* A bound on how far W, had it not been projected, leans on V: the recurrence multiplies the loss
 * in the last two blocks by up to |A| over the least singular value of B. */
static double loss_bound(PsLanczos *lanczos) {
  int64_t width = block_width(lanczos);
  double least = INFINITY;
  for (int64_t k = 0; k < width; k++)
    least =
        fmin(least, ps_dot(lanczos->coupling + k * width, lanczos->coupling + k * width, width));
  lanczos->growth = 2 * lanczos->scale / sqrt(least);
  return lanczos->growth * (lanczos->losses[1] + lanczos->losses[0] / 2 + DBL_EPSILON);
}

/* Makes W orthonormal and orthogonal to V, and sets B so that W B is what W was. The projection,
 * which is most of a step in a sparse graph, is skipped while the loss is sure to stay in bounds.
 * Once it is due it is done twice in a row, as the recurrence has two blocks in it. */
static PsStatus orthonormalise(PsLanczos *lanczos) {
  enum { MOST_ROUNDS = 12 };
  int64_t width = block_width(lanczos);
  for (int64_t i = 0; i < width * width; i++) lanczos->coupling[i] = i % (width + 1) == 0;
  bool done = false;
  double loss = 0;
  if (lanczos->losses[0] <= lanczos->losses[1] &&
      lanczos->growth * (lanczos->losses[1] + DBL_EPSILON) < lanczos->drift / 2) {
    PS_TRY(normalise(lanczos, 0, &done));
    loss = loss_bound(lanczos);
    done = done && loss < lanczos->drift;
  }
  for (int round = 0; !done; round++) {
    if (round == MOST_ROUNDS) return PS_NUMERIC;
    PS_TRY(measure(lanczos, lanczos->size));
    PS_TRY(subtract(lanczos, lanczos->size));
    PS_TRY(normalise(
        lanczos, ps_dot(lanczos->work, lanczos->work, ps_lanczos_order(lanczos) * width), &done));
    loss = 0;
  }
  lanczos->losses[0] = lanczos->losses[1];
  lanczos->losses[1] = loss;
  return PS_OK;
}

PsStatus ps_lanczos_init(PsLanczos *lanczos, const PsContext *context, const PsGraph *graph,
                         int block, int capacity, uint64_t seed, const double *start, int columns) {
  *lanczos = (PsLanczos){
      .context = context, .block = block, .random = {ps_derive(seed, PS_STREAM_SOLVER)}};
  PS_TRY(ps_product_init(&lanczos->product, context, graph));
  PS_TRY(ps_panels_init(&lanczos->basis, ps_graph_rows(graph), capacity));
  int64_t most = most_columns(lanczos), width = block_width(lanczos);
  lanczos->projection = ps_alloc(most * most, sizeof(double));
  lanczos->coordinates = ps_alloc(most * most, sizeof(double));
  lanczos->work = ps_alloc(most * width + 3 * width * width, sizeof(double));
  lanczos->coupling = ps_alloc(width * width, sizeof(double));
  lanczos->values = ps_alloc(most, sizeof(double));
  lanczos->residuals = ps_alloc(most, sizeof(double));
  if (!lanczos->projection || !lanczos->coordinates || !lanczos->work || !lanczos->coupling ||
      !lanczos->values || !lanczos->residuals)
    return PS_NO_MEMORY;

  ps_panels_load(next_block(lanczos), start, start ? columns : 0);
  for (int column = start ? columns : 0; column < width; column++)
    randomise_column(lanczos, column);
  lanczos->scale = 1; /* what a dependent start vector is negligible against */
  PsStatus status = orthonormalise(lanczos);
  lanczos->scale = 0;
  return status;
}

void ps_lanczos_clear(PsLanczos *lanczos) {
  ps_product_clear(&lanczos->product);
  free(lanczos->basis.data);
  free(lanczos->projection);
  free(lanczos->coordinates);
  free(lanczos->work);
  free(lanczos->coupling);
  free(lanczos->values);
  free(lanczos->residuals);
  *lanczos = (PsLanczos){0};
}

PsStatus ps_lanczos_multiply(PsLanczos *lanczos) {
  PsPanels w = next_block(lanczos);
  int first = lanczos->size - lanczos->coupled;
  lanczos->size += lanczos->block;
  lanczos->steps++;
  PS_TRY(ps_product_apply(&lanczos->product, w, next_block(lanczos)));
  PS_TRY(measure(lanczos, lanczos->size - first));

  /* The new columns of T. Only its upper triangle is kept. */
  int64_t width = block_width(lanczos), order = ps_lanczos_order(lanczos),
          skipped = (int64_t)first * PS_PANEL;
  for (int64_t row = 0; row < order; row++)
    for (int64_t c = 0; c < width; c++) {
      double entry = row < skipped ? 0 : lanczos->work[(row - skipped) * width + c];
      lanczos->projection[row * most_columns(lanczos) + order - width + c] = entry;
      lanczos->scale = fmax(lanczos->scale, fabs(entry));
    }
  return PS_OK;
}

PsStatus ps_lanczos_advance(PsLanczos *lanczos) {
  /* The Lanczos recurrence, with the products that T holds. What is left along V is rounding error,
   * which one more projection removes. */
  PS_TRY(subtract(lanczos, lanczos->coupled + lanczos->block));
  lanczos->coupled = lanczos->block;
  return orthonormalise(lanczos);
}

PsStatus ps_lanczos_solve(PsLanczos *lanczos) {
  int64_t order = ps_lanczos_order(lanczos), width = block_width(lanczos);
  for (int64_t row = 0; row < order; row++)
    for (int64_t column = row; column < order; column++)
      lanczos->coordinates[row * order + column] = lanczos->coordinates[column * order + row] =
          lanczos->projection[row * most_columns(lanczos) + column];
  PS_TRY(ps_dense_eigen((int)order, lanczos->coordinates, lanczos->values));
  lanczos->scale = fmax(lanczos->scale, fmax(-lanczos->values[0], lanczos->values[order - 1]));
  for (int64_t k = 0; k < order; k++) {
    double sum = 0;
    for (int64_t row = 0; row < width; row++) {
      double part = ps_dot(lanczos->coupling + row * width,
                           lanczos->coordinates + (k + 1) * order - width, width);
      sum += part * part;
    }
    lanczos->residuals[k] = sqrt(sum);
  }
  return PS_OK;
}

/* The coordinates of the chosen Ritz vectors as columns, filled up to whole panels. */
static double *gather_coordinates(const PsLanczos *lanczos, const int *chosen, int count) {
  int64_t order = ps_lanczos_order(lanczos), width = (int64_t)ps_panels_for(count) * PS_PANEL;
  double *factors = ps_alloc_zero(order * width, sizeof(double));
  for (int64_t c = 0; factors && c < count; c++)
    for (int64_t row = 0; row < order; row++)
      factors[row * width + c] = lanczos->coordinates[chosen[c] * order + row];
  return factors;
}

PsStatus ps_lanczos_restart(PsLanczos *lanczos, const int *chosen, int count) {
  double *factors = gather_coordinates(lanczos, chosen, count);
  if (!factors) return PS_NO_MEMORY;
  PsPanels v = ps_panels_slice(lanczos->basis, 0, lanczos->size), w = next_block(lanczos);
  lanczos->coupled = lanczos->size = count / PS_PANEL;
  PsStatus status =
      ps_panels_transform(lanczos->context, v, factors, ps_panels_slice(v, 0, lanczos->size));
  free(factors);
  lanczos->losses[0] = INFINITY; /* the kept vectors mix all earlier blocks */
  memmove(next_block(lanczos).data, w.data, (size_t)(w.stride * w.count) * sizeof(double));
  for (int64_t row = 0; row < count; row++)
    for (int64_t column = row; column < count; column++)
      lanczos->projection[row * most_columns(lanczos) + column] =
          row == column ? lanczos->values[chosen[row]] : 0;
  return status;
}

PsStatus ps_lanczos_vectors(const PsLanczos *lanczos, const int *chosen, int count,
                            double *vectors) {
  double *factors = gather_coordinates(lanczos, chosen, count);
  if (!factors) return PS_NO_MEMORY;
  PsStatus status = ps_panels_export(
      lanczos->context, ps_panels_slice(lanczos->basis, 0, lanczos->size), factors, count, vectors);
  free(factors);
  return status;
}
