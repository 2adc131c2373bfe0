#include "embed/embedding.h"

#include "embed/undescribed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double ps_embedding_entry(const PsEmbedding *embedding, int32_t from, int32_t to) {
  const double *x = ps_embedding_row(embedding, from);
  const double *y =
      ps_embedding_row(embedding, embedding->directed ? (int64_t)embedding->vertices + to : to);
  int p = embedding->positive;
  return ps_dot(x, y, p) - ps_dot(x + p, y + p, embedding->dim - p);
}

PsStatus ps_embedding_init(PsEmbedding *embedding, int32_t vertices, bool directed, int dim) {
  *embedding =
      (PsEmbedding){vertices, directed, dim, dim, .values = ps_alloc_zero(dim, sizeof(double))};
  embedding->positions = ps_alloc_zero(ps_embedding_rows(embedding) * dim, sizeof(double));
  return embedding->values && embedding->positions ? PS_OK : PS_NO_MEMORY;
}

void ps_embedding_clear(PsEmbedding *embedding) {
  free(embedding->values);
  free(embedding->positions);
  *embedding = (PsEmbedding){0};
}

PsStatus ps_embedding_select(const PsEmbedding *embedding, const int32_t *vertices, int32_t count,
                             PsEmbedding *selected) {
  PS_TRY(ps_embedding_init(selected, count, embedding->directed, embedding->dim));
  size_t row_bytes = (size_t)embedding->dim * sizeof(double);
  selected->positive = embedding->positive;
  selected->single = embedding->single;
  memcpy(selected->values, embedding->values, row_bytes);
  for (int64_t k = 0; k < ps_embedding_rows(selected); k++)
    memcpy(ps_embedding_row(selected, k),
           ps_embedding_row(embedding, ps_member_row(embedding->vertices, vertices, count, k)),
           row_bytes);
  return PS_OK;
}

PsStatus ps_embedding_direct_sides(PsEmbedding *embedding, int32_t left) {
  int64_t n = embedding->vertices;
  size_t row_bytes = (size_t)embedding->dim * sizeof(double);
  PS_TRY(ps_resize(&embedding->positions, 2 * n, row_bytes));
  memcpy(ps_embedding_row(embedding, n + left), ps_embedding_row(embedding, left),
         (size_t)(n - left) * row_bytes);
  memset(ps_embedding_row(embedding, left), 0, (size_t)n * row_bytes);
  embedding->directed = true;
  return PS_OK;
}

void ps_embedding_join_sides(PsEmbedding *embedding, int32_t left) {
  int64_t n = embedding->vertices;
  memcpy(ps_embedding_row(embedding, left), ps_embedding_row(embedding, n + left),
         (size_t)((n - left) * embedding->dim) * sizeof(double));
  embedding->directed = false;
}

void ps_embedding_plan_columns(PsShape shape, const double *values, PsEmbedding *embedding,
                               int *source, double *scales) {
  bool dilated = shape.kind != PS_SYMMETRIC;
  int column = 0;
  for (int k = 0; k < embedding->dim; k++)
    if (values[k] > 0) source[column++] = k;
  embedding->positive = dilated ? embedding->dim : column;
  for (int k = 0; k < embedding->dim; k++)
    if (!(values[k] > 0)) source[column++] = k;
  for (int c = 0; c < embedding->dim; c++) {
    double value = values[source[c]];
    embedding->values[c] = dilated ? fmax(0, value) : value;
    /* Each half of an eigenvector of a dilation is a singular vector over sqrt 2. */
    scales[c] = sqrt((dilated ? 2 : 1) * fabs(embedding->values[c]));
  }
}

/* To reorder the columns in place, this many rows at a time are copied to a buffer and written
 * back. */
enum { CHUNK = 32 };

/* Turns rows [begin, end) of eigenvectors into positions, and sets their `masses`: their squared
 * norms, over the eigenvectors whose value is not zero. `copy` is room for a chunk. */
static void scale_rows(const PsEmbedding *embedding, int64_t begin, int64_t end, const int *source,
                       const double *scales, double *restrict copy, float *masses) {
  int64_t dim = embedding->dim, rank = 0;
  for (int c = 0; c < dim; c++) rank += embedding->values[c] != 0;
  for (int64_t first = begin; first < end; first += CHUNK) {
    int64_t count = ps_min(CHUNK, end - first);
    double *restrict x = ps_embedding_row(embedding, first), squares[CHUNK] = {0};
    memcpy(copy, x, (size_t)(count * dim) * sizeof(double));
    for (int64_t c = 0; c < dim; c++) {
      const double *u = copy + source[c], scale = scales[c], counts = source[c] < rank;
      for (int64_t k = 0; k < count; k++) {
        x[k * dim + c] = scale * u[k * dim];
        squares[k] += counts * u[k * dim] * u[k * dim];
      }
    }
    for (int64_t k = 0; k < count; k++) masses[first + k] = (float)squares[k];
  }
}

PsStatus ps_embedding_from_spectrum(const PsContext *context, const PsOperator *a,
                                    PsSpectrum *spectrum, PsEmbedding *embedding) {
  int dim = spectrum->count, threads = ps_threads_for(context, spectrum->rows * dim / 2);
  int64_t rows = spectrum->rows, room = (int64_t)CHUNK * dim;
  *embedding = (PsEmbedding){
      a->shape.vertices, a->shape.kind == PS_DIRECTED, dim, 0, ps_alloc(dim, sizeof(double)),
      spectrum->vectors};
  embedding->single = spectrum->single;
  spectrum->vectors = NULL;
  double *scales = ps_alloc((threads + 1) * room, sizeof(double));
  int *source = ps_alloc(dim, sizeof(int));
  float *masses = ps_alloc(rows, sizeof(float));
  PsStatus status = embedding->values && scales && source && masses ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    ps_embedding_plan_columns(a->shape, spectrum->values, embedding, source, scales);
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)
    for (int part = 0; part < threads; part++)
      scale_rows(embedding, rows * part / threads, rows * (part + 1) / threads, source, scales,
                 scales + (part + 1) * room, masses);
    status = ps_zero_undescribed(context, a, spectrum->residual, masses, embedding);
  }
  free(scales);
  free(source);
  free(masses);
  return status;
}
