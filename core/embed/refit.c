#include "embed/refit.h"

#include "linalg/dense.h"

/* The rotation of messages, and the lengths of the guesses, come from about this many rows. */
enum { SAMPLED = 8000 };

/* The earlier row of some matrices for a row of the later graph, or NULL. */
static const double *earlier_of(const PsRefit *refit, const double *const matrices[2],
                                int64_t row) {
  bool second = row >= refit->vertices;
  int32_t vertex = refit->earlier.vertex_of[second ? row - refit->vertices : row];
  return vertex < 0
             ? NULL
             : matrices[second] + (int64_t)refit->earlier.places[vertex] * refit->earlier.dim;
}

PsStatus ps_refit_guess(const PsContext *context, const PsRefit *refit, const PsOperator *laplacian,
                        int dim, PsWide *guesses) {
  int64_t rows = laplacian->shape.kind == PS_SYMMETRIC ? laplacian->shape.vertices
                                                       : laplacian->shape.left,
          step = rows / SAMPLED | 1;
  const int64_t *offsets = laplacian->sums.offsets;
  PS_TRY(ps_wide_init(guesses, rows, dim));
  PsWide out = *guesses;
  double *scales = ps_alloc_zero(dim, sizeof(double));
  if (!scales) return PS_NO_MEMORY;
  /* A message has lost its vertex's degree, whose root the entries of an eigenvector grow with. */
  for (int64_t row = 0; row < rows; row += step) {
    const double *old = earlier_of(refit, refit->earlier.messages, row);
    for (int c = 0; old && c < dim; c++)
      scales[c] += (double)(step * (offsets[row + 1] - offsets[row])) * old[c] * old[c];
  }
  for (int c = 0; c < dim; c++) scales[c] = scales[c] > 1e-20 ? 1 / sqrt(scales[c]) : 0;
#pragma omp parallel for num_threads(ps_wide_team(context, out)) schedule(static)
  for (int64_t row = 0; row < rows; row++) {
    const double *old = earlier_of(refit, refit->earlier.messages, row),
                 root = sqrt((double)(offsets[row + 1] - offsets[row]));
    float *own = ps_wide_row(out, row);
    int filled = old ? dim : 0;
    for (int c = 0; c < filled; c++) own[c] = (float)(root * scales[c] * old[c]);
    for (int c = filled; c < out.width; c++) own[c] = 0;
  }
  free(scales);
  return PS_OK;
}

/* Sets the leading `dim` rows and columns of `factors`, which is as wide as the messages. */
static PsStatus find_turn(const PsRefit *refit, int64_t dim, PsWide messages, double *factors) {
  int64_t shared = 0, count = 0;
  for (int64_t row = 0; row < messages.rows; row++)
    shared += earlier_of(refit, refit->earlier.messages, row) != NULL;
  int64_t step = shared / SAMPLED | 1, room = ps_ceil_div(shared, step);
  double *now = ps_alloc(dim * (2 * room + dim), sizeof(double));
  if (!now) return PS_NO_MEMORY;
  double *before = now + room * dim, *rotation = before + room * dim;
  for (int64_t row = 0, seen = 0; row < messages.rows; row++) {
    const double *old = earlier_of(refit, refit->earlier.messages, row);
    if (!old || seen++ % step != 0) continue;
    /* Vertices whose edges stayed should decide, so that those that changed are seen to move. */
    const double least_weight = 0.05, weight = fmax(least_weight, 1 - refit->renewal[row]);
    for (int c = 0; c < dim; c++) now[count * dim + c] = weight * ps_wide_row(messages, row)[c];
    memcpy(before + count++ * dim, old, (size_t)dim * sizeof(double));
  }
  PsStatus status = ps_dense_procrustes(now, before, count, (int)dim, rotation);
  for (int64_t k = 0; status == PS_OK && k < dim * dim; k++)
    factors[k / dim * messages.width + k % dim] = rotation[k];
  free(now);
  return status;
}

PsStatus ps_refit_messages(const PsContext *context, const PsRefit *refit, int dim, bool keep,
                           PsWide messages) {
  double *factors = ps_alloc_zero((int64_t)messages.width * messages.width, sizeof(double));
  PsStatus status = factors ? find_turn(refit, dim, messages, factors) : PS_NO_MEMORY;
  if (status == PS_OK) status = ps_wide_transform(context, messages, factors);
  free(factors);
  if (status != PS_OK || !keep) return status;
#pragma omp parallel for num_threads(ps_wide_team(context, messages)) schedule(static)
  for (int64_t row = 0; row < messages.rows; row++) {
    const double *old = earlier_of(refit, refit->earlier.messages, row);
    /* A vertex that was only predicted has no message. */
    if (!old || ps_dot(old, old, dim) == 0) continue;
    float *own = ps_wide_row(messages, row), share = refit->renewal[row];
    for (int c = 0; c < dim; c++) own[c] = share * own[c] + (1 - share) * (float)old[c];
  }
  return PS_OK;
}

enum { CHUNK = 256 };

/* Adds x' times the earlier positions to `cross`. `room` holds a chunk of rows. */
static void add_cross(const PsRefit *refit, const PsEmbedding *x, int64_t first, int64_t end,
                      double *room, double *cross) {
  size_t bytes = (size_t)x->dim * sizeof(double);
  for (; first < end; first += CHUNK) {
    int64_t count = ps_min(CHUNK, end - first);
    for (int64_t k = 0; k < count; k++) {
      const double *old = earlier_of(refit, refit->earlier.positions, first + k);
      if (old)
        memcpy(room + k * x->dim, old, bytes);
      else
        memset(room + k * x->dim, 0, bytes);
    }
    ps_dense_add_cross(ps_embedding_row(x, first), x->dim, room, x->dim, count, cross);
  }
}

/* Fills the rotation's block for columns [first, end), from the same block of `cross`. `room` holds
 * three square matrices. */
static PsStatus turn_block(const double *cross, int64_t dim, int64_t first, int64_t end,
                           double *room, double *rotation) {
  int64_t order = end - first;
  double *identity = room, *block = room + order * order, *turn = block + order * order;
  if (order == 0) return PS_OK;
  for (int64_t k = 0; k < order * order; k++) {
    identity[k] = k / order == k % order;
    block[k] = cross[(first + k / order) * dim + first + k % order];
  }
  PS_TRY(ps_dense_procrustes(identity, block, order, (int)order, turn));
  for (int64_t k = 0; k < order * order; k++)
    rotation[(first + k / order) * dim + first + k % order] = turn[k];
  return PS_OK;
}

PsStatus ps_refit_positions(const PsContext *context, const PsRefit *refit, PsEmbedding *x,
                            double *rotation) {
  int64_t rows = ps_embedding_rows(x), dim = x->dim, size = dim * dim, each = size + CHUNK * dim;
  int stripes = ps_stripe_count(rows);
  double *all = ps_alloc_zero(stripes * each + 3 * size, sizeof(double));
  if (!all) return PS_NO_MEMORY;
#pragma omp parallel for num_threads(ps_team(context, stripes)) schedule(dynamic)
  for (int stripe = 0; stripe < stripes; stripe++)
    add_cross(refit, x, rows * stripe / stripes, rows * (stripe + 1) / stripes,
              all + stripe * each + size, all + stripe * each);
  for (int64_t stripe = 1; stripe < stripes; stripe++)
    for (int64_t k = 0; k < size; k++) all[k] += all[stripe * each + k];
  memset(rotation, 0, (size_t)size * sizeof(double));
  PsStatus status = turn_block(all, dim, 0, x->positive, all + stripes * each, rotation);
  if (status == PS_OK)
    status = turn_block(all, dim, x->positive, dim, all + stripes * each, rotation);
  if (status == PS_OK) {
#pragma omp parallel for num_threads(ps_team(context, stripes)) schedule(dynamic)
    for (int stripe = 0; stripe < stripes; stripe++) {
      double *room = all + stripe * each + size;
      for (int64_t first = rows * stripe / stripes, end = rows * (stripe + 1) / stripes;
           first < end; first += CHUNK) {
        int64_t count = ps_min(CHUNK, end - first);
        memcpy(room, ps_embedding_row(x, first), (size_t)(count * dim) * sizeof(double));
        ps_dense_multiply(room, rotation, count, x->dim, x->dim, ps_embedding_row(x, first));
      }
    }
  }
  free(all);
  return status;
}

double ps_refit_movement(const PsContext *context, const PsRefit *refit, const PsEmbedding *x,
                         double *moved) {
  int stripes = ps_stripe_count(x->vertices);
  double lengths[PS_MOST_STRIPES] = {0}, length = 0, distance = 0, shared = 0;
#pragma omp parallel for num_threads(ps_team(context, stripes)) schedule(static)
  for (int64_t stripe = 0; stripe < stripes; stripe++) {
    double sum = 0;
    for (int64_t v = x->vertices * stripe / stripes; v < x->vertices * (stripe + 1) / stripes;
         v++) {
      double square = refit->earlier.vertex_of[v] < 0 ? NAN : 0;
      for (int64_t row = v; !isnan(square) && row < ps_embedding_rows(x); row += x->vertices) {
        const double *old = earlier_of(refit, refit->earlier.positions, row),
                     *now = ps_embedding_row(x, row);
#pragma omp simd reduction(+ : square, sum)
        for (int c = 0; c < x->dim; c++) {
          square += (now[c] - old[c]) * (now[c] - old[c]);
          sum += old[c] * old[c];
        }
      }
      moved[v] = square;
    }
    lengths[stripe] = sum;
  }
  for (int stripe = 0; stripe < stripes; stripe++) length += lengths[stripe];
  for (int32_t v = 0; v < x->vertices; v++) {
    shared += !isnan(moved[v]);
    distance += isnan(moved[v]) ? 0 : moved[v];
  }
  for (int32_t v = 0; v < x->vertices; v++)
    moved[v] = length > 0 ? sqrt(moved[v] * shared / length) : NAN;
  return length > 0 ? sqrt(distance / length) : NAN;
}
