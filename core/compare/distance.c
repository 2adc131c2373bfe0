/* The difference is L R', with L = [X1 I1, -X2 I2] and R = [X1, X2] (or [Y1, Y2] when directed).
 * For any F with F F' = R'R, its row i has the norm of l_i F. */
#include "compare/distance.h"

#include "linalg/dense.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  CHUNK = 512,       /* rows that are copied side by side at a time */
  LAPACK_BLOCK = 64, /* columns of working room for the factorisation */
};

/* A squared distance below this share of the squared norms has lost five digits to cancellation. */
static const double CANCELLED = 1e-5;

typedef struct {
  const PsEmbedding *first;
  const PsEmbedding *second;
  int width;
  double *factor; /* F, width x width */
  double *chunk;  /* CHUNK + width rows of [X1, X2] */
  double *result; /* as many rows */
  double *small;  /* 1 + LAPACK_BLOCK rows */
} Job;

/* Copies a chunk of [X1, X2], starting `offset` rows further down, and returns its rows. */
static int64_t gather(const Job *job, int64_t first_row, int64_t offset, double *out) {
  int64_t count = ps_min(CHUNK, job->first->vertices - first_row);
  for (int64_t k = 0; k < count; k++) {
    memcpy(out + k * job->width, ps_embedding_row(job->first, offset + first_row + k),
           (size_t)job->first->dim * sizeof(double));
    memcpy(out + k * job->width + job->first->dim,
           ps_embedding_row(job->second, offset + first_row + k),
           (size_t)job->second->dim * sizeof(double));
  }
  return count;
}

/* The row at which R starts. */
static int64_t right_offset(const Job *job) {
  return job->first->directed ? job->first->vertices : 0;
}

/* Computes F from the eigenvectors of R'R. That is fast, but forming R'R loses half the digits.
 * Sets `size` to the squared norm of R'R, the scale against which cancellation is judged. */
static PsStatus factor_by_gram(const Job *job, double *size) {
  int64_t width = job->width;
  double *gram = job->result;
  memset(job->factor, 0, (size_t)(width * width) * sizeof(double));
  for (int64_t row = 0; row < job->first->vertices; row += CHUNK) {
    ps_dense_gram(job->chunk, gather(job, row, right_offset(job), job->chunk), job->width, gram);
    for (int64_t i = 0; i < width * width; i++) job->factor[i] += gram[i];
  }
  memcpy(gram, job->factor, (size_t)(width * width) * sizeof(double));
  *size = ps_dot(gram, gram, width * width);
  PS_TRY(ps_dense_eigen(job->width, gram, job->small));
  for (int64_t k = 0; k < width; k++)
    for (int64_t c = 0; c < width; c++)
      job->factor[c * width + k] = gram[k * width + c] * sqrt(fmax(job->small[k], 0));
  return PS_OK;
}

/* Computes F from a Householder QR factorisation of R, a chunk of rows at a time. That is slower,
 * but keeps all the digits. */
static PsStatus factor_by_reflections(const Job *job) {
  int64_t width = job->width;
  double *triangle = job->chunk;
  memset(triangle, 0, (size_t)(width * width) * sizeof(double));
  for (int64_t row = 0; row < job->first->vertices; row += CHUNK) {
    int64_t rows = width + gather(job, row, right_offset(job), triangle + width * width);
    /* LQ of the transpose that LAPACK sees is QR of these rows. */
    if (LAPACKE_dgelqf_work(LAPACK_COL_MAJOR, job->width, (lapack_int)rows, triangle, job->width,
                            job->small, job->small + width, LAPACK_BLOCK * job->width) != 0)
      return PS_NUMERIC;
    for (int64_t k = 1; k < width; k++) memset(triangle + k * width, 0, (size_t)k * sizeof(double));
  }
  for (int64_t k = 0; k < width; k++)
    for (int64_t c = 0; c < width; c++) job->factor[c * width + k] = triangle[k * width + c];
  return PS_OK;
}

/* The norms of the rows of L F. The signs of L are put into F. */
static PsDistance measure(const Job *job, double *row_norms) {
  int64_t width = job->width;
  int split = job->first->dim;
  for (int c = 0; c < width; c++) {
    double sign =
        c < split ? ps_embedding_sign(job->first, c) : -ps_embedding_sign(job->second, c - split);
    for (int64_t k = 0; k < width; k++) job->factor[c * width + k] *= sign;
  }
  double sum = 0, most = 0;
  for (int64_t row = 0; row < job->first->vertices; row += CHUNK) {
    int64_t count = gather(job, row, 0, job->chunk);
    ps_dense_multiply(job->chunk, job->factor, count, job->width, job->width, job->result);
    for (int64_t k = 0; k < count; k++) {
      double square = ps_dot(job->result + k * width, job->result + k * width, width);
      sum += square;
      most = square > most ? square : most;
      if (row_norms) row_norms[row + k] = sqrt(square);
    }
  }
  return (PsDistance){sqrt(sum), sqrt(most)};
}

static bool identical(const PsEmbedding *first, const PsEmbedding *second) {
  return first->dim == second->dim && first->positive == second->positive &&
         memcmp(first->positions, second->positions,
                (size_t)(ps_embedding_rows(first) * first->dim) * sizeof(double)) == 0;
}

PsStatus ps_distance(const PsEmbedding *first, const PsEmbedding *second, PsDistance *distance,
                     double *row_norms) {
  if (identical(first, second)) {
    *distance = (PsDistance){0, 0};
    if (row_norms) memset(row_norms, 0, (size_t)first->vertices * sizeof(double));
    return PS_OK;
  }
  int64_t width = first->dim + second->dim, block = (CHUNK + width) * width;
  double *memory = ps_alloc(width * width + 2 * block + (1 + LAPACK_BLOCK) * width, sizeof(double)),
         size = 0;
  if (!memory) return PS_NO_MEMORY;
  Job job = {first,
             second,
             (int)width,
             memory,
             memory + width * width,
             memory + width * width + block,
             memory + width * width + 2 * block};
  PsStatus status = factor_by_gram(&job, &size);
  if (status == PS_OK) *distance = measure(&job, row_norms);
  if (status == PS_OK && distance->frobenius * distance->frobenius < CANCELLED * size) {
    status = factor_by_reflections(&job);
    if (status == PS_OK) *distance = measure(&job, row_norms);
  }
  free(memory);
  return status;
}
