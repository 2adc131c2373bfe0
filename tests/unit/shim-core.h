/* The core behind plain arrays, for tests in C++. Functions return 0 on success. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  int vertices;
  int64_t edges;
  const int32_t *ends;
} ShimGraph;

typedef struct {
  int vertices, dim, positive;
  const double *positions;
} ShimEmbedding;

/* Builds a graph and lists its entries in order, each as row, target and weight. Returns their
 * number. `weights` may be NULL. */
int64_t shim_build(ShimGraph graph, const double *weights, bool directed, int threads,
                   double *entries);

/* A tolerance of 0 is the statistical rule; a negative `positive` is largest magnitude. */
int shim_eigen(ShimGraph graph, int count, int positive, double tolerance, uint64_t seed,
               int threads, double *values, double *vectors);

/* The same for a diagonal matrix, through an operator that is no graph. */
int shim_eigen_of_diagonal(const double *diagonal, int order, int count, double tolerance,
                           double *values, double *vectors);

typedef struct {
  int dim;
  int size;    /* of the subsample; all the vertices for ASE */
  bool refine; /* by automatic passes */
  int left;    /* if positive, the matrix is rectangular and has these first vertices as rows */
  uint64_t seed;
} ShimEmbedOptions;

int shim_embed(ShimGraph graph, ShimEmbedOptions given, double *values, double *positions);

/* All eigenvalues, ascending, straight from LAPACK. */
int shim_dense_eigenvalues(ShimGraph graph, double *values);

int shim_distance(ShimEmbedding first, ShimEmbedding second, double *frobenius,
                  double *two_to_infinity);

/* Adds to counts[i * n + j], i < j, how often each pair is drawn. `members` may be NULL. */
int shim_count_draws(ShimEmbedding model, const int32_t *members, int size, int draws, int threads,
                     int *counts, int64_t *candidates);
void shim_clipping(ShimEmbedding model, double *below, double *above);

/* `sampling` is 0 for degree, 1 for uniform and 2 for top. */
int shim_subsample(ShimGraph graph, int sampling, int size, uint64_t seed, int32_t *members);

/* It destroys the matrix. */
int shim_lapack_eigenvalues(int order, double *matrix, double *values);

int shim_format_single(double value, char *out);
int shim_format_number(double value, char *out);

#ifdef __cplusplus
}
#endif
