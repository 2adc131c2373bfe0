#include "shim-core.h"

#include "compare/distance.h"
#include "embed/embed.h"
#include "generate/clipping.h"
#include "generate/edge-sampler.h"
#include "linalg/eigensolver.h"
#include "linalg/graph-operator.h"
#include "support/number-format.h"

#include <lapacke.h>
#include <stdlib.h>
#include <string.h>

static const PsContext SERIAL = {.threads = 1};

static PsGraph build(ShimGraph graph) {
  PsGraph built = {0};
  if (ps_graph_build(&SERIAL, graph.vertices, false,
                     &(PsEdges){.ends = (int32_t *)graph.ends, .count = graph.edges}, 1, &built,
                     NULL) != PS_OK)
    abort();
  return built;
}

static PsEmbedding view(ShimEmbedding x) {
  return (PsEmbedding){x.vertices, false, x.dim, x.positive, NULL, (double *)x.positions};
}

int64_t shim_build(ShimGraph graph, const double *weights, bool directed, int threads,
                   double *entries) {
  PsEdges edges = {(int32_t *)graph.ends, (double *)weights, graph.edges, graph.edges,
                   weights != NULL};
  PsGraph built;
  if (ps_graph_build(&(PsContext){.threads = threads}, graph.vertices, directed, &edges, 1, &built,
                     NULL) != PS_OK)
    abort();
  for (int64_t row = 0; row < ps_graph_rows(&built); row++)
    for (int64_t entry = built.offsets[row]; entry < built.offsets[row + 1]; entry++) {
      *entries++ = (double)row;
      *entries++ = built.targets[entry];
      *entries++ = ps_graph_weight(&built, entry);
    }
  int64_t count = ps_graph_entries(&built);
  ps_graph_clear(&built);
  return count;
}

static int solve(PsOperator *a, PsStopping stopping, PsWanted wanted, uint64_t seed, int threads,
                 double *values, double *vectors) {
  PsSpectrum spectrum = {0};
  PsStatus status =
      ps_solve(&(PsContext){.threads = threads}, a,
               (PsSolverPlan){wanted.count, stopping, .seed = seed}, wanted, &spectrum);
  if (status == PS_OK) {
    memcpy(values, spectrum.values, (size_t)wanted.count * sizeof(double));
    memcpy(vectors, spectrum.vectors, (size_t)(spectrum.rows * wanted.count) * sizeof(double));
  }
  ps_spectrum_clear(&spectrum);
  return (int)status;
}

int shim_eigen(ShimGraph graph, int count, int positive, double tolerance, uint64_t seed,
               int threads, double *values, double *vectors) {
  PsGraph built = build(graph);
  PsOperator *a = ps_graph_operator(&built);
  PsStopping stopping = tolerance > 0 ? (PsStopping){PS_STOP_EXACT, tolerance}
                                      : (PsStopping){PS_STOP_STATISTICAL, 1e-6};
  int status = solve(a, stopping, (PsWanted){count, positive}, seed, threads, values, vectors);
  ps_operator_free(a);
  ps_graph_clear(&built);
  return status;
}

/* The least that an operator can be: a product, and row sums. */
typedef struct {
  PsOperator base;
  const double *diagonal;
  int64_t *offsets;
} DiagonalOperator;

static PsStatus multiply_diagonal(const PsContext *context, PsOperator *a, PsPanels x, PsPanels y) {
  const double *diagonal = ((DiagonalOperator *)a)->diagonal;
  ps_panels_zero(y);
  for (int64_t row = 0; row < x.rows; row++)
    for (int c = 0; c < ps_panels_columns(x); c++)
      ps_panels_set(y, row, c, diagonal[row] * ps_panels_get(x, row, c));
  return PS_OK;
}

static PsStatus sum_diagonal(const PsContext *context, PsOperator *a) {
  DiagonalOperator *self = (DiagonalOperator *)a;
  int64_t rows = ps_operator_order(a);
  self->offsets = ps_alloc_zero(rows + 1, sizeof(int64_t));
  a->sums = (PsRowSums){self->offsets, ps_alloc_zero(rows, sizeof(PsMoments))};
  for (int64_t row = 0; row < rows; row++) {
    self->offsets[row + 1] = row + 1;
    ps_moments_add(&a->sums.moments[row], self->diagonal[row]);
  }
  return PS_OK;
}

int shim_eigen_of_diagonal(const double *diagonal, int order, int count, double tolerance,
                           double *values, double *vectors) {
  static const PsOperatorMethods methods = {multiply_diagonal, .sum_rows = sum_diagonal};
  DiagonalOperator a = {{&methods, ps_shape_square(order, false)}, diagonal};
  int status = solve(&a.base, (PsStopping){PS_STOP_EXACT, tolerance},
                     (PsWanted){count, PS_BY_MAGNITUDE}, 1, 2, values, vectors);
  free(a.offsets);
  free(a.base.sums.moments);
  return status;
}

int shim_embed(ShimGraph graph, ShimEmbedOptions given, double *values, double *positions) {
  PsGraph built = build(graph);
  PsOperator *a =
      given.left > 0 ? ps_rectangular_operator(&built, given.left) : ps_graph_operator(&built);
  PsEmbedOptions options = {.method =
                                given.size < graph.vertices ? PS_METHOD_PREDSUB : PS_METHOD_ASE,
                            .dim = given.dim,
                            .positive = PS_BY_MAGNITUDE,
                            .size = given.size,
                            .passes = given.refine ? PS_AUTO_PASSES : 0,
                            .accuracy = {PS_STOP_STATISTICAL, 1e-6},
                            .seed = given.seed};
  PsFit fit;
  PsStatus status = ps_embed(&(PsContext){.threads = 2}, a, &options, &fit);
  if (status == PS_OK) {
    size_t row_bytes = (size_t)given.dim * sizeof(double);
    memcpy(values, fit.embedding.values, row_bytes);
    memcpy(positions, fit.embedding.positions, (size_t)graph.vertices * row_bytes);
  }
  ps_fit_clear(&fit);
  ps_operator_free(a);
  ps_graph_clear(&built);
  return (int)status;
}

int shim_dense_eigenvalues(ShimGraph graph, double *values) {
  int64_t n = graph.vertices;
  double *matrix = ps_alloc_zero(n * n, sizeof(double));
  for (const int32_t *edge = graph.ends; edge < graph.ends + 2 * graph.edges; edge += 2)
    matrix[edge[0] * n + edge[1]] = matrix[edge[1] * n + edge[0]] = edge[0] != edge[1];
  /* The shift gives full rank. Without it, OpenBLAS 0.3.21 on Arm is wrong on some graphs. */
  const double shift = 0.375;
  for (int64_t k = 0; k < graph.vertices; k++) matrix[k * graph.vertices + k] += shift;
  int status = shim_lapack_eigenvalues(graph.vertices, matrix, values);
  for (int k = 0; k < graph.vertices; k++) values[k] -= shift;
  free(matrix);
  return status;
}

int shim_distance(ShimEmbedding first, ShimEmbedding second, double *frobenius,
                  double *two_to_infinity) {
  PsEmbedding a = view(first), b = view(second);
  PsDistance distance = {0};
  PsStatus status = ps_distance(&a, &b, &distance, NULL);
  *frobenius = distance.frobenius;
  *two_to_infinity = distance.two_to_infinity;
  return (int)status;
}

int shim_count_draws(ShimEmbedding model, const int32_t *members, int size, int draws, int threads,
                     int *counts, int64_t *candidates) {
  PsEmbedding x = view(model);
  PsEdgeSampler *sampler = ps_edge_sampler_new(&x);
  PsStatus status = sampler ? PS_OK : PS_NO_MEMORY;
  *candidates = 0;
  for (int seed = 0; status == PS_OK && seed < draws; seed++) {
    PsDraw draw;
    status = ps_edge_sampler_draw(&(PsContext){.threads = threads}, sampler,
                                  members ? &(PsSubsample){(int32_t *)members, size} : NULL,
                                  (uint64_t)seed, &draw);
    for (const PsEdges *list = draw.lists; list < draw.lists + draw.count; list++)
      for (int64_t k = 0; k < list->count; k++)
        counts[ps_min(list->ends[2 * k], list->ends[2 * k + 1]) * x.vertices +
               ps_max(list->ends[2 * k], list->ends[2 * k + 1])]++;
    *candidates += draw.candidates;
    ps_draw_clear(&draw);
  }
  ps_edge_sampler_free(sampler);
  return (int)status;
}

void shim_clipping(ShimEmbedding model, double *below, double *above) {
  PsEmbedding x = view(model);
  PsClipping clipping = ps_model_clipping(&x);
  *below = clipping.below;
  *above = clipping.above;
}

int shim_subsample(ShimGraph graph, int sampling, int size, uint64_t seed, int32_t *members) {
  PsGraph built = build(graph);
  PsSubsample subsample = {0};
  bool right = ps_subsample_draw(ps_shape_square(graph.vertices, false), (PsRowSums){built.offsets},
                                 (PsSubsamplePlan){(PsSampling)sampling, size, 0, seed},
                                 &subsample) == PS_OK &&
               subsample.size == size;
  if (right) memcpy(members, subsample.members, (size_t)size * sizeof(int32_t));
  ps_subsample_clear(&subsample);
  ps_graph_clear(&built);
  return !right;
}

int shim_lapack_eigenvalues(int order, double *matrix, double *values) {
  return LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', order, matrix, order, values);
}

int shim_format_single(double value, char *out) { return number_format_single(value, out); }

int shim_format_number(double value, char *out) { return number_format(value, out); }
