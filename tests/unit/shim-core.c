#include "shim-core.h"

#include "base/random.h"
#include "compare/distance.h"
#include "generate/edge-sampler.h"
#include "kernels/kernels.h"
#include "linalg/eigensolver.h"
#include "number.h"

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

int shim_eigen(ShimGraph graph, int count, int positive, double tolerance, uint64_t seed,
               int threads, double *values, double *vectors) {
  PsGraph built = build(graph);
  PsSpectrum spectrum = {0};
  PsContext context = {.threads = threads};
  PsSolver *solver =
      ps_solver_new(&context, &built, count,
                    (PsAccuracy){tolerance > 0 ? tolerance : 1e-6, tolerance == 0}, seed);
  PsStatus status =
      solver ? ps_solver_run(solver, (PsWanted){count, positive}, &spectrum) : PS_NO_MEMORY;
  ps_solver_free(solver);
  if (status == PS_OK) {
    memcpy(values, spectrum.values, (size_t)count * sizeof(double));
    memcpy(vectors, spectrum.vectors, (size_t)(spectrum.rows * count) * sizeof(double));
  }
  ps_spectrum_clear(&spectrum);
  ps_graph_clear(&built);
  return (int)status;
}

int shim_dense_eigenvalues(ShimGraph graph, double *values) {
  int64_t n = graph.vertices;
  double *matrix = ps_alloc_zero(n * n, sizeof(double));
  for (const int32_t *edge = graph.ends; edge < graph.ends + 2 * graph.edges; edge += 2)
    matrix[edge[0] * n + edge[1]] = matrix[edge[1] * n + edge[0]] = edge[0] != edge[1];
  int status = shim_lapack_eigenvalues(graph.vertices, matrix, values);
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
  bool right = ps_subsample_draw(&built, (PsSampling)sampling, size, seed, &subsample) == PS_OK &&
               subsample.size == size;
  if (right) memcpy(members, subsample.members, (size_t)size * sizeof(int32_t));
  ps_subsample_clear(&subsample);
  ps_graph_clear(&built);
  return !right;
}

static void multiply_by_slices(const PsKernels *kernels, const PsGraph *graph, const double *x,
                               double *out) {
  double padded[1024] = {0};
  PsSlices slices;
  memcpy(padded, x, (size_t)graph->vertices * PS_PANEL * sizeof(double));
  if (ps_slices_init(&slices, &SERIAL, graph) != PS_OK) abort();
  kernels->multiply_slices(&slices, 0, slices.count, padded, out);
  ps_slices_clear(&slices);
}

static int run_kernel(const PsKernels *kernels, const char *kernel, const PsGraph *graph,
                      const double *x, double *out) {
  enum { WIDEST = 20 };
  int rows = graph->vertices, even = rows - rows % 2, written = 0;
  if (strcmp(kernel, "multiply") == 0) kernels->multiply(graph, 0, rows, x, out);
  if (strcmp(kernel, "multiply_slices") == 0) multiply_by_slices(kernels, graph, x, out);
  for (int count = 1; count <= PS_GROUP; count++) {
    PsGroup group = {x, even, 1000, count};
    if (strcmp(kernel, "dots") == 0) kernels->dots(group, x + 5000, out);
    if (strcmp(kernel, "combine") == 0) kernels->combine(group, x + 5000, count != 1, out);
  }
  for (int row = 0; strcmp(kernel, "scatter") == 0 && row < rows; row++)
    out[WIDEST * (rows + 1) + row] = (double)kernels->scatter(
        graph->targets + graph->offsets[row], ps_graph_weights_at(graph, graph->offsets[row]),
        ps_graph_length(graph, row), -(row % 2), rows - row % 3, x + row, 4 + row % 5 * 4, out);
  for (int row = 0; strcmp(kernel, "relabel") == 0 && row < rows; row++) {
    int32_t place[256], kept[256];
    for (int k = 0; k < rows; k++) place[k] = x[k] > 0 ? 7 * k : -1;
    int64_t count = kernels->relabel(graph->targets + graph->offsets[row],
                                     ps_graph_length(graph, row), place, kept);
    for (int64_t k = 0; k < count; k++) out[written++] = kept[k];
  }
  for (int row = 0; strcmp(kernel, "signed_sums") == 0 && row < rows; row++) {
    PsSignedTerm terms[256];
    for (int k = 0; k < row; k++)
      terms[k] = (PsSignedTerm){ps_derive((uint64_t)row, (uint64_t)k), x[k] / 16, x + 3 * k};
    kernels->signed_sums(terms, row, row % 3 * PS_PANEL, out);
  }
  if (strcmp(kernel, "row_products") == 0)
    kernels->row_products(x, x + 1000, 4 + rows % 5 * 4, graph->targets,
                          (int)ps_graph_entries(graph) / 2, out);
  return (int)ps_max(written, (WIDEST + 1) * (rows + 1));
}

int shim_run_kernel(const char *set, const char *kernel, int rows, bool weighted, double *out) {
  const PsKernels *kernels = ps_kernels_named(set);
  if (!kernels) return -1;
  PsRandom random = {(uint64_t)rows};
  PsEdges edges = {.weighted = weighted};
  PsGraph graph = {0};
  double x[8192];
  for (int k = 0; k < 8192; k++) x[k] = ps_random_normal(&random);
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < i; j++)
      if (ps_random_unit(&random) * rows < j) ps_edges_add(&edges, i, j, x[i + j]);
  if (ps_graph_build(&SERIAL, rows, false, &edges, 1, &graph, NULL) != PS_OK) abort();
  for (int k = 0; k < SHIM_KERNEL_ROOM; k++) out[k] = 1;
  int count = run_kernel(kernels, kernel, &graph, x, out);
  ps_graph_clear(&graph);
  ps_edges_clear(&edges);
  return count;
}

int shim_variates(const char *set, int batches, double *ours, double *plain) {
  const PsKernels *kernels = ps_kernels_named(set);
  PsRandom bulk = {1}, single = {1};
  for (int batch = 0; kernels && batch < batches; batch++) {
    kernels->draw_variates(&bulk, ours, ours + PS_VARIATES);
    for (int k = 0; k < PS_VARIATES; k++) {
      plain[k] = ps_random_unit(&single);
      plain[PS_VARIATES + k] = -log(ps_random_unit(&single));
    }
    ours += 2 * PS_VARIATES;
    plain += 2 * PS_VARIATES;
  }
  return kernels ? 2 * PS_VARIATES * batches : -1;
}

int shim_small_eigen(const char *set, int order, double *matrix, double *values) {
  const PsKernels *kernels = ps_kernels_named(set);
  return kernels ? !kernels->small_eigen(order, matrix, values) : -1;
}

int shim_lapack_eigenvalues(int order, double *matrix, double *values) {
  return LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', order, matrix, order, values);
}

int shim_format_number(double value, char *out) { return number_format(value, out); }
