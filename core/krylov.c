#include "krylov.h"

#include "dense.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* A part of A W this much smaller than A is rounding error. */
static const double NEGLIGIBLE = 1e-14;

static int64_t block_width(const PsKrylov *krylov) { return (int64_t)krylov->block * PS_PANEL; }

static int64_t most_columns(const PsKrylov *krylov) {
  return (int64_t)krylov->basis.count * PS_PANEL;
}

static PsPanels next_block(const PsKrylov *krylov) {
  return ps_panels_slice(krylov->basis, krylov->size, krylov->block);
}

static void randomise_column(PsKrylov *krylov, int column) {
  double *x = ps_panels_at(next_block(krylov), 0, column);
  double scale = sqrt(12.0 / (double)krylov->basis.rows);
  PsRandom random = {ps_random_bits(&krylov->random)};
  for (int64_t row = 0; row < krylov->basis.rows; row++)
    x[row * PS_PANEL] = scale * (ps_random_unit(&random) - 0.5);
}

/* Sets `work` to the components of W along the last `count` panels of V. */
static PsStatus measure(PsKrylov *krylov, int count) {
  return ps_panels_dots(krylov->context,
                        ps_panels_slice(krylov->basis, krylov->size - count, count),
                        next_block(krylov), krylov->work);
}

/* Takes those components from W. */
static PsStatus subtract(PsKrylov *krylov, int count) {
  return ps_panels_subtract(krylov->context,
                            ps_panels_slice(krylov->basis, krylov->size - count, count),
                            krylov->work, next_block(krylov));
}

/* One round of orthonormalising W within itself through the eigenvectors of its Gram matrix
 * (Stathopoulos and Wu 2002), keeping W B as it was. A direction that holds nothing but rounding
 * error, as when the space is invariant, gives way to a random one. `removed` is the squared norm
 * that the projection before took away; `done` tells whether this round was accurate. */
static PsStatus normalise(PsKrylov *krylov, double removed, bool *done) {
  int64_t width = block_width(krylov);
  double *gram = krylov->work, *factors = gram + width * width, *coupling = factors + width * width,
         *values = coupling + width * width;
  PsPanels w = next_block(krylov);
  PS_TRY(ps_panels_dots(krylov->context, w, w, gram));
  PS_TRY(ps_dense_eigen((int)width, gram, values));
  double largest = values[width - 1];
  *done = values[0] > 1e-3 * largest && values[0] > removed;

  ps_dense_multiply(gram, krylov->coupling, width, (int)width, (int)width, coupling);
  for (int64_t k = 0; k < width; k++) {
    double *row = coupling + k * width;
    double length = sqrt(fmax(values[k], NEGLIGIBLE * largest)),
           weight = sqrt(ps_dot(row, row, width));
    bool empty =
        values[k] <= 1e-6 * (largest + removed) && length * weight <= NEGLIGIBLE * krylov->scale;
    values[k] = empty ? 0 : length;
    for (int64_t c = 0; c < width; c++) {
      factors[c * width + k] = empty ? 0 : gram[k * width + c] / length;
      krylov->coupling[k * width + c] = values[k] * row[c];
    }
  }
  PS_TRY(ps_panels_transform(krylov->context, w, factors, w));
  for (int k = 0; k < width; k++)
    if (values[k] == 0) {
      randomise_column(krylov, k);
      *done = false;
    }
  return PS_OK;
}

/* A bound on how far W, had it not been projected, leans on V: the recurrence multiplies the loss
 * in the last two blocks by up to |A| over the least singular value of B. */
static double loss_bound(PsKrylov *krylov) {
  int64_t width = block_width(krylov);
  double least = INFINITY;
  for (int64_t k = 0; k < width; k++)
    least = fmin(least, ps_dot(krylov->coupling + k * width, krylov->coupling + k * width, width));
  krylov->growth = 2 * krylov->scale / sqrt(least);
  return krylov->growth * (krylov->losses[1] + krylov->losses[0] / 2 + DBL_EPSILON);
}

/* Makes W orthonormal and orthogonal to V, and sets B so that W B is what W was. The projection,
 * which is most of a step in a sparse graph, is skipped while the loss is sure to stay in bounds.
 * Once it is due it is done twice in a row, as the recurrence has two blocks in it. */
static PsStatus orthonormalise(PsKrylov *krylov) {
  enum { MOST_ROUNDS = 12 };
  int64_t width = block_width(krylov);
  for (int64_t i = 0; i < width * width; i++) krylov->coupling[i] = i % (width + 1) == 0;
  bool done = false;
  double loss = 0;
  if (krylov->losses[0] <= krylov->losses[1] &&
      krylov->growth * (krylov->losses[1] + DBL_EPSILON) < krylov->drift / 2) {
    PS_TRY(normalise(krylov, 0, &done));
    loss = loss_bound(krylov);
    done = done && loss < krylov->drift;
  }
  for (int round = 0; !done; round++) {
    if (round == MOST_ROUNDS) return PS_NUMERIC;
    PS_TRY(measure(krylov, krylov->size));
    PS_TRY(subtract(krylov, krylov->size));
    PS_TRY(normalise(krylov, ps_dot(krylov->work, krylov->work, ps_krylov_order(krylov) * width),
                     &done));
    loss = 0;
  }
  krylov->losses[0] = krylov->losses[1];
  krylov->losses[1] = loss;
  return PS_OK;
}

PsStatus ps_krylov_init(PsKrylov *krylov, const PsContext *context, const PsGraph *graph, int block,
                        int capacity, uint64_t seed, const double *start, int columns) {
  *krylov =
      (PsKrylov){.context = context, .block = block, .random = {ps_derive(seed, PS_STREAM_SOLVER)}};
  PS_TRY(ps_product_init(&krylov->product, context, graph));
  PS_TRY(ps_panels_init(&krylov->basis, ps_graph_rows(graph), capacity));
  int64_t most = most_columns(krylov), width = block_width(krylov);
  krylov->projection = ps_alloc(most * most, sizeof(double));
  krylov->coordinates = ps_alloc(most * most, sizeof(double));
  krylov->work = ps_alloc(most * width + 3 * width * width, sizeof(double));
  krylov->coupling = ps_alloc(width * width, sizeof(double));
  krylov->values = ps_alloc(most, sizeof(double));
  krylov->residuals = ps_alloc(most, sizeof(double));
  if (!krylov->projection || !krylov->coordinates || !krylov->work || !krylov->coupling ||
      !krylov->values || !krylov->residuals)
    return PS_NO_MEMORY;

  ps_panels_load(next_block(krylov), start, start ? columns : 0);
  for (int column = start ? columns : 0; column < width; column++) randomise_column(krylov, column);
  krylov->scale = 1; /* what a dependent start vector is negligible against */
  PsStatus status = orthonormalise(krylov);
  krylov->scale = 0;
  return status;
}

void ps_krylov_clear(PsKrylov *krylov) {
  ps_product_clear(&krylov->product);
  free(krylov->basis.data);
  free(krylov->projection);
  free(krylov->coordinates);
  free(krylov->work);
  free(krylov->coupling);
  free(krylov->values);
  free(krylov->residuals);
  *krylov = (PsKrylov){0};
}

PsStatus ps_krylov_multiply(PsKrylov *krylov) {
  PsPanels w = next_block(krylov);
  int first = krylov->size - krylov->coupled;
  krylov->size += krylov->block;
  krylov->steps++;
  PS_TRY(ps_product_apply(&krylov->product, w, next_block(krylov)));
  PS_TRY(measure(krylov, krylov->size - first));

  /* The new columns of T. Only its upper triangle is kept. */
  int64_t width = block_width(krylov), order = ps_krylov_order(krylov),
          skipped = (int64_t)first * PS_PANEL;
  for (int64_t row = 0; row < order; row++)
    for (int64_t c = 0; c < width; c++) {
      double entry = row < skipped ? 0 : krylov->work[(row - skipped) * width + c];
      krylov->projection[row * most_columns(krylov) + order - width + c] = entry;
      krylov->scale = fmax(krylov->scale, fabs(entry));
    }
  return PS_OK;
}

PsStatus ps_krylov_advance(PsKrylov *krylov) {
  /* The Lanczos recurrence, with the products that T holds. What is left along V is rounding error,
   * which one more projection removes. */
  PS_TRY(subtract(krylov, krylov->coupled + krylov->block));
  krylov->coupled = krylov->block;
  return orthonormalise(krylov);
}

PsStatus ps_krylov_solve(PsKrylov *krylov) {
  int64_t order = ps_krylov_order(krylov), width = block_width(krylov);
  for (int64_t row = 0; row < order; row++)
    for (int64_t column = row; column < order; column++)
      krylov->coordinates[row * order + column] = krylov->coordinates[column * order + row] =
          krylov->projection[row * most_columns(krylov) + column];
  PS_TRY(ps_dense_eigen((int)order, krylov->coordinates, krylov->values));
  krylov->scale = fmax(krylov->scale, fmax(-krylov->values[0], krylov->values[order - 1]));
  for (int64_t k = 0; k < order; k++) {
    double sum = 0;
    for (int64_t row = 0; row < width; row++) {
      double part = ps_dot(krylov->coupling + row * width,
                           krylov->coordinates + (k + 1) * order - width, width);
      sum += part * part;
    }
    krylov->residuals[k] = sqrt(sum);
  }
  return PS_OK;
}

/* The coordinates of the chosen Ritz vectors as columns, filled up to whole panels. */
static double *gather_coordinates(const PsKrylov *krylov, const int *chosen, int count) {
  int64_t order = ps_krylov_order(krylov), width = (int64_t)ps_panels_for(count) * PS_PANEL;
  double *factors = ps_alloc_zero(order * width, sizeof(double));
  for (int64_t c = 0; factors && c < count; c++)
    for (int64_t row = 0; row < order; row++)
      factors[row * width + c] = krylov->coordinates[chosen[c] * order + row];
  return factors;
}

PsStatus ps_krylov_restart(PsKrylov *krylov, const int *chosen, int count) {
  double *factors = gather_coordinates(krylov, chosen, count);
  if (!factors) return PS_NO_MEMORY;
  PsPanels v = ps_panels_slice(krylov->basis, 0, krylov->size), w = next_block(krylov);
  krylov->coupled = krylov->size = count / PS_PANEL;
  PsStatus status =
      ps_panels_transform(krylov->context, v, factors, ps_panels_slice(v, 0, krylov->size));
  free(factors);
  krylov->losses[0] = INFINITY; /* the kept vectors mix all earlier blocks */
  memmove(next_block(krylov).data, w.data, (size_t)(w.stride * w.count) * sizeof(double));
  for (int64_t row = 0; row < count; row++)
    for (int64_t column = row; column < count; column++)
      krylov->projection[row * most_columns(krylov) + column] =
          row == column ? krylov->values[chosen[row]] : 0;
  return status;
}

PsStatus ps_krylov_vectors(const PsKrylov *krylov, const int *chosen, int count, double *vectors) {
  double *factors = gather_coordinates(krylov, chosen, count);
  if (!factors) return PS_NO_MEMORY;
  PsStatus status = ps_panels_export(
      krylov->context, ps_panels_slice(krylov->basis, 0, krylov->size), factors, count, vectors);
  free(factors);
  return status;
}
