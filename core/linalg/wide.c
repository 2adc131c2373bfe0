#include "linalg/wide.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Dense products copy this many rows aside, where they stay in the nearest caches. */
enum { DOTS_CHUNK = 256, TRANSFORM_CHUNK = 32 };

PsStatus ps_wide_init(PsWide *x, int64_t rows, int columns) {
  int width = (int)ps_ceil_div(columns, PS_LINE) * PS_LINE;
  size_t row_bytes = (size_t)width * sizeof(float);
  *x = (PsWide){ps_alloc((rows + PS_ROW_MULTIPLE) * width, sizeof(float)), rows, width};
  if (!x->data) return PS_NO_MEMORY;
  memset(ps_wide_row(*x, rows), 0, PS_ROW_MULTIPLE * row_bytes); /* padding that the kernels read */
  return PS_OK;
}

PsStatus ps_wide_init_zero(const PsContext *context, PsWide *x, int64_t rows, int columns) {
  PS_TRY(ps_wide_init(x, rows, columns));
  PsWide own = *x;
#pragma omp parallel for num_threads(ps_wide_team(context, own)) schedule(static)
  for (int64_t row = 0; row < rows; row++)
    memset(ps_wide_row(own, row), 0, (size_t)own.width * sizeof(float));
  return PS_OK;
}

PsStatus ps_graph_multiply_wide(const PsContext *context, const PsGraph *graph,
                                const PsWideProduct *product) {
  enum { PARTS_A_THREAD = 16 };
  int threads = ps_threads_for(context, ps_graph_entries(graph) * product->x.width / PS_LINE);
  int parts = threads * PARTS_A_THREAD, worst = PS_OK;
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(dynamic)                  \
    reduction(max                                                                                  \
              : worst)
  for (int part = 0; part < parts; part++) {
    int64_t first = ps_graph_split(graph, part, parts);
    PsSparse lists = ps_graph_sparse(graph);
    lists.offsets += first;
    worst = (int)ps_max(worst, ps_progress(context, NULL, -1));
    if (worst == PS_OK)
      ps_kernels()->multiply_wide(lists, ps_graph_split(graph, part + 1, parts) - first, first,
                                  product);
  }
  return (PsStatus)worst;
}

/* Copies some rows, and splits their columns into groups of one cache line. Each group becomes a
 * contiguous matrix of DOTS_CHUNK rows. */
static void split_in_lines(PsWide x, int64_t first, int64_t rows, float *lines) {
  for (int64_t row = 0; row < rows; row++)
    for (int64_t c = 0; c < x.width; c += PS_LINE)
      memcpy(lines + c * DOTS_CHUNK + row * PS_LINE, ps_wide_row(x, first + row) + c,
             PS_LINE * sizeof(float));
}

/* Adds the upper half of x' y over rows [begin, end) to `sums`. `room` holds a chunk of each. */
static void add_dots(PsWide x, PsWide y, int64_t begin, int64_t end, float *room, double *sums) {
  float *left = room, *right = x.data == y.data ? room : room + (int64_t)DOTS_CHUNK * x.width;
  for (int64_t first = begin; first < end; first += DOTS_CHUNK) {
    int64_t rows = ps_min(DOTS_CHUNK, end - first);
    split_in_lines(x, first, rows, left);
    if (right != left) split_in_lines(y, first, rows, right);
    for (int64_t j = 0; j < x.width; j += PS_LINE)
      for (int64_t i = 0; i <= j; i += PS_LINE) {
        float tile[PS_LINE][PS_LINE];
        ps_kernels()->multiply_line((PsStrided){left + i * DOTS_CHUNK, PS_LINE, rows, 1, PS_LINE},
                                    right + j * DOTS_CHUNK, tile[0], PS_LINE);
        for (int r = 0; r < PS_LINE; r++)
          for (int c = 0; c < PS_LINE; c++) sums[(i + r) * x.width + j + c] += tile[r][c];
      }
  }
}

PsStatus ps_wide_symmetric_dots(const PsContext *context, PsWide x, PsWide y, double *products) {
  int stripes = ps_stripe_count(x.rows);
  int64_t width = x.width, size = width * width, room_size = width * 2 * DOTS_CHUNK;
  double *sums = ps_alloc_zero(stripes * size, sizeof(double));
  float *room = ps_alloc(stripes * room_size, sizeof(float));
  PsStatus status = sums && room ? ps_progress(context, NULL, -1) : PS_NO_MEMORY;
  if (status == PS_OK) {
#pragma omp parallel for num_threads(ps_wide_team(context, x)) schedule(dynamic)
    for (int stripe = 0; stripe < stripes; stripe++)
      add_dots(x, y, x.rows * stripe / stripes, x.rows * (stripe + 1) / stripes,
               room + stripe * room_size, sums + stripe * size);
    for (int stripe = 1; stripe < stripes; stripe++)
      for (int64_t k = 0; k < size; k++) sums[k] += sums[stripe * size + k];
    for (int64_t i = 0; i < width; i++)
      for (int64_t j = i; j < width; j++)
        products[i * width + j] = products[j * width + i] = sums[i * width + j];
  }
  free(sums);
  free(room);
  return status;
}

/* The factors of a transform, with each line of columns as a matrix of its own. */
typedef struct {
  float *lines;
  int64_t *depths; /* for each line of columns, the number of rows up to its last nonzero one */
} Factors;

static void transform_chunk(PsWide x, int64_t first, Factors factors, float *room) {
  int64_t width = x.width,
          rows = ps_ceil_div(ps_min(TRANSFORM_CHUNK, x.rows - first), PS_ROW_MULTIPLE) *
                 PS_ROW_MULTIPLE;
  memcpy(room, ps_wide_row(x, first), (size_t)(rows * width) * sizeof(float));
  for (int64_t c = 0; c < width; c += PS_LINE)
    ps_kernels()->multiply_line((PsStrided){room, rows, factors.depths[c / PS_LINE], width, 1},
                                factors.lines + c * width, ps_wide_row(x, first) + c, width);
}

PsStatus ps_wide_transform(const PsContext *context, PsWide x, const double *factors) {
  int stripes = ps_stripe_count(x.rows);
  int64_t width = x.width, chunks = ps_ceil_div(x.rows, TRANSFORM_CHUNK);
  Factors packed = {ps_alloc(width * width, sizeof(float)),
                    ps_alloc_zero(width / PS_LINE, sizeof(int64_t))};
  float *room = ps_alloc(stripes * width * TRANSFORM_CHUNK, sizeof(float));
  PsStatus status =
      packed.lines && packed.depths && room ? ps_progress(context, NULL, -1) : PS_NO_MEMORY;
  if (status == PS_OK) {
    for (int64_t row = 0; row < width; row++)
      for (int64_t c = 0; c < width; c++) {
        packed.lines[(c / PS_LINE * width + row) * PS_LINE + c % PS_LINE] =
            (float)factors[row * width + c];
        if (factors[row * width + c] != 0) packed.depths[c / PS_LINE] = row + 1;
      }
#pragma omp parallel for num_threads(ps_wide_team(context, x)) schedule(dynamic)
    for (int stripe = 0; stripe < stripes; stripe++)
      for (int64_t k = chunks * stripe / stripes; k < chunks * (stripe + 1) / stripes; k++)
        transform_chunk(x, k * TRANSFORM_CHUNK, packed, room + stripe * width * TRANSFORM_CHUNK);
  }
  free(packed.lines);
  free(packed.depths);
  free(room);
  return status;
}

/* A column's pivot is the share of its squared length that is orthogonal to the earlier columns.
 * Rounding in a single-precision Gram matrix changes a pivot by about 1e-7. So a column is
 * orthogonalised accurately if its pivot is at least ACCURATE_PIVOT. A pivot below KNOWN_PIVOT is
 * mostly rounding error. */
static const double ACCURATE_PIVOT = 1e-4, KNOWN_PIVOT = 1e-6;

/* Writes R^-1 to `factors`, where R'R is the Gram matrix, which is overwritten. Later columns are
 * not orthogonalised against a column whose pivot is below KNOWN_PIVOT. With `last`, a column whose
 * pivot is below ACCURATE_PIVOT is made zero. Returns whether all columns were accurate. */
static bool invert_cholesky(int64_t order, double *gram, bool last, double *factors) {
  bool accurate = true;
  /* In this loop, row j of `factors` becomes column j of R^-1. Row j of `gram` becomes the Gram
   * matrix times that column. `factors` is transposed at the end. */
  memset(factors, 0, (size_t)(order * order) * sizeof(double));
  for (int64_t j = 0; j < order; j++) {
    double *column = factors + j * order, *image = gram + j * order, square = image[j];
    if (!(square > 0)) continue;
    column[j] = 1;
    for (int64_t i = 0; i < j; i++) {
      double along = gram[i * order + j];
      for (int64_t k = 0; k <= i; k++) column[k] -= along * factors[i * order + k];
      for (int64_t k = j; k < order; k++) image[k] -= along * gram[i * order + k];
    }
    double pivot = image[j] / square;
    double scale = last && pivot < ACCURATE_PIVOT ? 0 : 1 / sqrt(square * fmax(pivot, KNOWN_PIVOT));
    for (int64_t k = 0; k <= j; k++) column[k] *= scale;
    for (int64_t k = j; k < order; k++) image[k] *= pivot < KNOWN_PIVOT ? 0 : scale;
    accurate &= pivot >= ACCURATE_PIVOT;
  }
  for (int64_t j = 0; j < order; j++)
    for (int64_t i = 0; i < j; i++) {
      factors[i * order + j] = factors[j * order + i];
      factors[j * order + i] = 0;
    }
  return accurate;
}

/* Cholesky QR, repeated while the columns were too nearly dependent for it to be accurate. */
PsStatus ps_wide_orthonormalise(const PsContext *context, PsWide x) {
  enum { MOST_ROUNDS = 3 };
  int64_t size = (int64_t)x.width * x.width;
  double *gram = ps_alloc(2 * size, sizeof(double));
  PsStatus status = gram ? PS_OK : PS_NO_MEMORY;
  bool done = false;
  for (int round = 1; status == PS_OK && !done && round <= MOST_ROUNDS; round++) {
    status = ps_wide_symmetric_dots(context, x, x, gram);
    if (status != PS_OK) break;
    done = invert_cholesky(x.width, gram, round == MOST_ROUNDS, gram + size);
    status = ps_wide_transform(context, x, gram + size);
  }
  free(gram);
  return status;
}
