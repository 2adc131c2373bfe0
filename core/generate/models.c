#include "generate/models.h"

#include "base/random.h"
#include "linalg/dense.h"

#include <stdlib.h>
#include <string.h>

/* Starts `model` with the signature of B, and replaces B with F such that B = F I(p,q) F'. */
static PsStatus factor(double *matrix, int32_t vertices, int dim, PsEmbedding *model) {
  PS_TRY(ps_embedding_init(model, vertices, false, dim));
  int64_t size = (int64_t)dim * dim;
  double *vectors = ps_alloc(size + dim, sizeof(double));
  if (!vectors) return PS_NO_MEMORY;
  double *values = vectors + size;
  memcpy(vectors, matrix, (size_t)size * sizeof(double));
  PsStatus status = ps_dense_eigen(dim, vectors, values);
  model->positive = 0;
  for (int k = 0; status == PS_OK && k < dim; k++) model->positive += values[k] > 0;
  for (int64_t c = 0; status == PS_OK && c < dim; c++) {
    int64_t k = c < model->positive ? dim - 1 - c : c - model->positive;
    model->values[c] = values[k];
    for (int64_t row = 0; row < dim; row++)
      matrix[row * dim + c] = vectors[k * dim + row] * sqrt(fabs(values[k]));
  }
  free(vectors);
  return status;
}

PsStatus ps_model_mixed(int32_t vertices, int dim, double rho, double between, double epsilon,
                        uint64_t seed, PsEmbedding *model) {
  int64_t size = (int64_t)dim * dim;
  double *matrix = ps_alloc(size + dim, sizeof(double));
  if (!matrix) return PS_NO_MEMORY;
  double *shares = matrix + size;
  PsRandom random = {ps_derive(seed, PS_STREAM_MODEL)};
  for (int64_t i = 0; i < size; i++)
    matrix[i] = rho * ((i % (dim + 1) == 0 ? ps_random_unit(&random) : between) + epsilon);
  PsStatus status = factor(matrix, vertices, dim, model);
  for (int32_t vertex = 0; status == PS_OK && vertex < vertices; vertex++) {
    /* Squared normals are Gamma(1/2), and over their sum they are Dirichlet(1/2). */
    for (int k = 0; k < dim; k++) shares[k] = ps_random_normal(&random);
    double total = ps_dot(shares, shares, dim), *x = ps_embedding_row(model, vertex);
    for (int64_t k = 0; k < dim; k++)
      for (int c = 0; c < dim; c++) x[c] += shares[k] * shares[k] / total * matrix[k * dim + c];
  }
  free(matrix);
  return status;
}

PsStatus ps_model_blocks(int32_t vertices, const int32_t *labels, int blocks,
                         const double *probabilities, PsEmbedding *model) {
  int64_t size = (int64_t)blocks * blocks;
  double *matrix = ps_alloc(size, sizeof(double));
  if (!matrix) return PS_NO_MEMORY;
  memcpy(matrix, probabilities, (size_t)size * sizeof(double));
  PsStatus status = factor(matrix, vertices, blocks, model);
  for (int32_t vertex = 0; status == PS_OK && vertex < vertices; vertex++)
    memcpy(ps_embedding_row(model, vertex), matrix + (labels[vertex] - 1L) * blocks,
           (size_t)blocks * sizeof(double));
  free(matrix);
  return status;
}

PsStatus ps_model_directed_blocks(int32_t vertices, const int32_t *labels, int blocks,
                                  const double *probabilities, PsEmbedding *model) {
  PS_TRY(ps_embedding_init(model, vertices, true, blocks));
  for (int32_t vertex = 0; vertex < vertices; vertex++) {
    memcpy(ps_embedding_row(model, vertex), probabilities + (labels[vertex] - 1L) * blocks,
           (size_t)blocks * sizeof(double));
    ps_embedding_row(model, (int64_t)vertices + vertex)[labels[vertex] - 1] = 1;
  }
  for (int c = 0; c < blocks; c++) model->values[c] = 1;
  return PS_OK;
}

PsStatus ps_model_spread_degrees(PsEmbedding *model, const int32_t *labels, double spread,
                                 uint64_t seed) {
  int32_t vertices = model->vertices;
  double *factors = ps_alloc(vertices, sizeof(double));
  if (!factors) return PS_NO_MEMORY;
  PsRandom random = {ps_derive(seed, PS_STREAM_DEGREES)};
  for (int64_t side = 0; side < ps_embedding_rows(model); side += vertices)
    for (int32_t first = 0, end = 0; first < vertices; first = end) {
      double total = 0;
      for (; end < vertices && labels[end] == labels[first]; end++)
        total += factors[end] = exp(spread * ps_random_normal(&random));
      for (int32_t vertex = first; vertex < end; vertex++)
        for (int c = 0; c < model->dim; c++)
          ps_embedding_row(model, side + vertex)[c] *= factors[vertex] * (end - first) / total;
    }
  free(factors);
  return PS_OK;
}
