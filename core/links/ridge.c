#include "links/ridge.h"

#include "base/tasks.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ORDER = 8192, BLOCK = 128 };

bool ps_ridge_is_cheap(const PsGraph *graph, PsShape shape) {
  const double steps_an_entry = 5e4;
  return ps_shape_rank(shape) <= MOST_ORDER &&
         pow(ps_shape_rank(shape), 3) <= steps_an_entry * (double)ps_graph_entries(graph);
}

static int block_count(const PsRidge *ridge) { return (int)ps_ceil_div(ridge->order, BLOCK); }

static int block_size(const PsRidge *ridge, int block) {
  return (int)ps_min(BLOCK, ridge->order - (int64_t)block * BLOCK);
}

/* Adds a block of rows of B B', which counts common neighbours. */
static PsStatus count_common(const PsContext *context, const void *data, int block,
                             double *unused) {
  const PsRidge *ridge = data;
  const PsGraph *graph = ridge->graph;
  for (int k = 0; k < block_size(ridge, block); k++) {
    int64_t own = (int64_t)block * BLOCK + k, row = ridge->first + own;
    float *counts = ridge->inverse + own * ridge->order;
    for (int64_t step = graph->offsets[row]; step < graph->offsets[row + 1]; step++) {
      const int64_t *offsets = graph->offsets + graph->targets[step];
      for (int64_t entry = offsets[0]; entry < offsets[1]; entry++)
        counts[graph->targets[entry] - ridge->first]++;
    }
  }
  return PS_OK;
}

/* Gauss-Jordan elimination in place. A positive definite matrix needs no pivoting. */
static void invert_small(int64_t order, float *matrix) {
  for (int64_t k = 0; k < order; k++) {
    float *pivot = matrix + k * order, scale = 1 / pivot[k];
    pivot[k] = 1;
    for (int64_t c = 0; c < order; c++) pivot[c] *= scale;
    for (float *row = matrix; row < matrix + order * order; row += order) {
      if (row == pivot) continue;
      float factor = row[k];
      row[k] = 0;
#pragma omp simd
      for (int64_t c = 0; c < order; c++) row[c] -= factor * pivot[c];
    }
  }
}

/* One step of the same by blocks. Unlike LAPACK's inverse it can be cancelled, and it uses several
 * threads without depending on their number. */
typedef struct {
  const PsRidge *ridge;
  int block;     /* of the pivots */
  float *pivots; /* the inverse of their block on the diagonal */
  float *rows;   /* their new rows */
} Step;

static PsStatus eliminate(const PsContext *context, const void *data, int block, double *unused) {
  const Step *step = data;
  int order = step->ridge->order, size = block_size(step->ridge, block),
      inner = block_size(step->ridge, step->block);
  float *rows = step->ridge->inverse + (int64_t)block * BLOCK * order;
  if (block == step->block) {
    memcpy(rows, step->rows, (size_t)size * (size_t)order * sizeof(float));
    return PS_OK;
  }
  float *factors = ps_alloc((int64_t)size * inner, sizeof(float));
  if (!factors) return PS_NO_MEMORY;
  for (int64_t k = 0; k < size; k++) {
    float *part = rows + k * order + (int64_t)step->block * BLOCK;
    memcpy(factors + k * inner, part, (size_t)inner * sizeof(float));
    memset(part, 0, (size_t)inner * sizeof(float));
  }
  cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, order, inner, -1, factors, inner,
              step->rows, order, 1, rows, order);
  free(factors);
  return PS_OK;
}

static void form_pivot_rows(const Step *step) {
  int order = step->ridge->order, size = block_size(step->ridge, step->block);
  int64_t first = (int64_t)step->block * BLOCK;
  const float *rows = step->ridge->inverse + first * order;
  size_t bytes = (size_t)size * sizeof(float);
  for (int64_t k = 0; k < size; k++)
    memcpy(step->pivots + k * size, rows + k * order + first, bytes);
  invert_small(size, step->pivots);
  cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, order, size, 1, step->pivots, size,
              rows, order, 0, step->rows, order);
  for (int64_t k = 0; k < size; k++)
    memcpy(step->rows + k * order + first, step->pivots + k * size, bytes);
}

static PsStatus invert(const PsContext *context, const PsRidge *ridge) {
  PsContext quiet = *context;
  quiet.quiet = true;
  Step step = {ridge, 0, ps_alloc((int64_t)BLOCK * BLOCK, sizeof(float)),
               ps_alloc((int64_t)BLOCK * ridge->order, sizeof(float))};
  PsStatus status = step.pivots && step.rows ? PS_OK : PS_NO_MEMORY;
  for (; status == PS_OK && step.block < block_count(ridge); step.block++) {
    form_pivot_rows(&step);
    status = ps_tasks_run(&quiet, NULL, eliminate, &step, block_count(ridge), 0, NULL);
  }
  free(step.pivots);
  free(step.rows);
  return status;
}

/* The mean length of the graph's rows in a range, without the empty ones. */
static double mean_length(const PsGraph *graph, int64_t first, int64_t end) {
  int64_t count = 0;
  for (int64_t row = first; row < end; row++) count += ps_graph_length(graph, row) > 0;
  return (double)(graph->offsets[end] - graph->offsets[first]) / (double)ps_max(1, count);
}

/* The largest singular value of a random matrix is about the sum of the roots of its two sides'
 * mean degrees. */
static double penalty_for(const PsGraph *graph, PsShape shape) {
  double right = mean_length(graph, shape.left, ps_graph_rows(graph));
  double left = shape.kind == PS_SYMMETRIC ? right : mean_length(graph, 0, shape.left);
  return fmax(1, pow(sqrt(left) + sqrt(right), 2));
}

PsStatus ps_ridge_init(const PsContext *context, const PsGraph *graph, PsShape shape,
                       PsRidge *ridge) {
  int64_t order = ps_shape_rank(shape);
  *ridge = (PsRidge){graph, order < shape.left ? shape.left : 0, (int32_t)order,
                     ps_alloc_zero(order * order, sizeof(float))};
  if (!ridge->inverse) return PS_NO_MEMORY;
  PS_TRY(
      ps_tasks_run(context, "regressing rows", count_common, ridge, block_count(ridge), 0, NULL));
  float penalty = (float)penalty_for(graph, shape);
  for (int64_t k = 0; k < order; k++) ridge->inverse[k * (order + 1)] += penalty;
  return invert(context, ridge);
}

float ps_ridge_predict(const PsRidge *ridge, int64_t row, int64_t other) {
  const PsGraph *graph = ridge->graph;
  bool inside = row >= ridge->first && row < ridge->first + ridge->order;
  int64_t own = (inside ? row : other) - ridge->first, column = inside ? other : row;
  const float *inverse = ridge->inverse + own * ridge->order;
  float sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int64_t entry = graph->offsets[column]; entry < graph->offsets[column + 1]; entry++) {
    int64_t k = graph->targets[entry] - ridge->first;
    sum += k == own ? 0 : inverse[k];
  }
  return -sum / inverse[own];
}
