#include "embed/held-out.h"

#include "linalg/eigensolver.h"
#include "linalg/sum-operator.h"

#include <stdlib.h>

/* At most a tenth of the edges is held out, which changes the graph little. No more than
 * ENOUGH_EDGES are held out, as these give an AUC a standard error of 0.003. A small graph is split
 * several times, until FEW_EDGES have been held out in all. */
static const double MOST_SHARE = 0.1;
enum { ENOUGH_EDGES = 20000, FEW_EDGES = 4000, MOST_SPLITS = 6 };

/* The ranking of edges settles long before the eigenvectors do. */
static const PsStopping TRAINING_RULE = {PS_STOP_FIT, 0.13};

/* Inserts an entry of a graph at a random position in `edges`, which must have room for it. In a
 * symmetric matrix, the order of the two ends is random too. In a dilation, the end on the first
 * side comes first. */
static void insert_edge(const PsGraph *graph, int32_t row, int64_t entry, PsShape shape,
                        PsRandom *random, PsEdges *edges) {
  int64_t last = edges->count++, at = (int64_t)(ps_random_bits(random) % (uint64_t)(last + 1));
  int32_t target = graph->targets[entry];
  int flip = shape.kind == PS_SYMMETRIC ? ps_random_unit(random) < 0.5 : target < row;
  memmove(edges->ends + 2 * last, edges->ends + 2 * at, 2 * sizeof(int32_t));
  edges->ends[2 * at + flip] = row;
  edges->ends[2 * at + !flip] = target;
  if (!edges->weighted) return;
  memmove(edges->weights + last, edges->weights + at, sizeof(double));
  edges->weights[at] = ps_graph_weight(graph, entry);
}

/* Lists the edges of the sample as pairs of rows, in random order. */
static PsStatus shuffle_edges(const PsGraph *sample, PsShape shape, PsRandom *random,
                              PsEdges *edges) {
  edges->weighted = sample->weights != NULL;
  PS_TRY(ps_edges_reserve(edges, ps_graph_entries(sample) / 2));
  for (int32_t row = 0; row < sample->vertices; row++)
    for (int64_t entry = sample->offsets[row]; entry < sample->offsets[row + 1]; entry++)
      if (sample->targets[entry] > row) insert_edge(sample, row, entry, shape, random, edges);
  return PS_OK;
}

/* Lists `count` random edges of a graph, in random order. The entries are cut into `count` equal
 * ranges, and one is drawn from each. */
static PsStatus pick_edges(const PsGraph *graph, int64_t count, PsShape shape, PsRandom *random,
                           PsEdges *edges) {
  edges->weighted = graph->weights != NULL;
  PS_TRY(ps_edges_reserve(edges, count));
  int64_t entries = ps_graph_entries(graph);
  for (int64_t k = 0, row = 0; k < count; k++) {
    int64_t entry = (k * entries + (int64_t)(ps_random_bits(random) % (uint64_t)entries)) / count;
    while (graph->offsets[row + 1] <= entry) row++;
    insert_edge(graph, (int32_t)row, entry, shape, random, edges);
  }
  return PS_OK;
}

static void read_held_out(const void *source, const PsEdges *edges, int64_t k, float *ends) {
  const PsSpectrum *spectrum = source;
  int64_t dim = spectrum->count;
  for (int64_t end = 0; end < 2; end++)
    for (int64_t c = 0; c < dim; c++)
      ends[end * dim + c] = (float)spectrum->vectors[edges->ends[2 * k + end] * dim + c];
}

/* The operator without the edges of the sample, which it takes over. NULL without memory. */
static PsOperator *without_edges(PsOperator *a, PsGraph *sample) {
  int64_t entries = ps_graph_entries(sample);
  double *negated = ps_alloc(entries, sizeof(double));
  if (!negated) return NULL;
  for (int64_t entry = 0; entry < entries; entry++)
    negated[entry] = -ps_graph_weight(sample, entry);
  free(sample->weights);
  sample->weights = negated;
  return ps_sum_operator(a, sample);
}

static PsStatus run_split(const PsContext *context, PsOperator *a, double share, uint64_t seed,
                          PsWanted wanted, PsValidation *job) {
  PsGraph sample = {0};
  PsEdges edges = {0};
  PsSpectrum spectrum = {0};
  PsOperator *training = NULL;
  PsRandom random = {ps_derive(seed, 0)};
  PsStatus status = a->methods->sample_edges(context, a, share, seed, &sample);
  if (status == PS_OK) status = shuffle_edges(&sample, a->shape, &random, &edges);
  if (status == PS_OK && !(training = without_edges(a, &sample))) status = PS_NO_MEMORY;
  if (status == PS_OK)
    status = ps_solve(context, training, (PsSolverPlan){wanted.count, TRAINING_RULE, .seed = seed},
                      wanted, &spectrum);
  if (status == PS_OK)
    status = ps_validation_add(context, job, spectrum.values, &edges, read_held_out, &spectrum);
  ps_operator_free(training);
  ps_spectrum_clear(&spectrum);
  ps_edges_clear(&edges);
  ps_graph_clear(&sample);
  return status;
}

PsStatus ps_held_out_choose(const PsContext *context, PsOperator *a, PsWanted wanted, int least,
                            uint64_t seed, PsHeldOutChoice *choice) {
  PsValidation job;
  PS_TRY(ps_validation_init(&job, least, wanted.count));
  double edges = (double)ps_operator_entries(a) / 2, share = fmin(MOST_SHARE, ENOUGH_EDGES / edges);
  PsStatus status = PS_OK;
  seed = ps_derive(seed, PS_STREAM_HELD_OUT);
  for (int split = 0; status == PS_OK && split < MOST_SPLITS && job.edges < FEW_EDGES; split++)
    status = run_split(context, a, share, ps_derive(seed, (uint64_t)split), wanted, &job);
  *choice = ps_validation_finish(&job);
  return status;
}

/* What read_left_out needs to compute the eigenvectors' entries at the ends of an edge, as they
 * would be without that edge. */
typedef struct {
  const PsOperator *a;
  const PsExtension *extension;
  double rest;     /* the greatest strength of a row that is not a hub */
  float *inverses; /* of the eigenvalues */
} LeavingOut;

/* A PsReadEnds that removes the edge's own effect from the entries at its ends.
 *
 * By the eigenvalue equation, an edge (i, j) of weight w adds w u_j / value to u_i, so that is
 * subtracted. If i is a hub, this term is amplified: it spreads to i's neighbours and comes back,
 * repeatedly. Each round trip multiplies it by r = (squared norm of row i) / value^2, or by more
 * through neighbours that are hubs. The geometric series gives the factor 1 / (1 - r).
 *
 * r is doubled, because any part of the edge's effect that remained would look like real structure.
 * It is capped at 1/2, for an eigenvector that is concentrated on the hub itself. */
static void read_left_out(const void *source, const PsEdges *edges, int64_t k, float *ends) {
  const float from_hubs = 2, most_returned = 0.5F;
  const LeavingOut *job = source;
  PsPanels vectors = job->extension->vectors;
  int64_t dim = job->extension->count;
  float weight = edges->weights ? (float)edges->weights[k] : 1;
  for (int64_t end = 0; end < 2; end++) {
    int32_t row = edges->ends[2 * k + end], other = edges->ends[2 * k + 1 - end];
    PsMoments moments = ps_row_moments(job->a->sums, row);
    float squares =
        moments.absolute >= job->rest ? from_hubs * ((float)moments.squares - weight * weight) : 0;
    for (int p = 0; p < vectors.count; p++) {
      const float *u = ps_panels_row(vectors, p, row), *v = ps_panels_row(vectors, p, other),
                  *inverses = job->inverses + (int64_t)p * PS_SINGLE_PANEL;
      float *out = ends + end * dim + (int64_t)p * PS_SINGLE_PANEL;
      float returned[PS_SINGLE_PANEL];
#pragma omp simd
      for (int c = 0; c < PS_SINGLE_PANEL; c++) {
        float share = squares * inverses[c] * inverses[c];
        returned[c] = share < most_returned ? share : most_returned;
      }
#pragma omp simd
      for (int c = 0; c < PS_SINGLE_PANEL; c++)
        out[c] = u[c] - weight * inverses[c] * v[c] / (1 - returned[c]);
    }
  }
}

PsStatus ps_left_out_choose(const PsContext *context, PsOperator *a, const PsEntryLists *lists,
                            const PsHubs *hubs, const PsExtension *extension, int least,
                            uint64_t seed, PsHeldOutChoice *choice) {
  PsValidation job;
  PS_TRY(ps_validation_init(&job, least, extension->count));
  LeavingOut source = {a, extension, hubs->rest,
                       ps_alloc_zero(ps_panels_columns(extension->vectors), sizeof(float))};
  for (int c = 0; source.inverses && c < extension->count; c++)
    source.inverses[c] = (float)(1 / extension->values[c]);
  PsGraph sample = {0};
  PsEdges edges = {0};
  seed = ps_derive(seed, PS_STREAM_HELD_OUT);
  PsRandom random = {ps_derive(seed, 0)};
  int64_t all = ps_operator_entries(a) / 2, wanted = ps_min(ENOUGH_EDGES, all / 2);
  PsStatus status =
      !source.inverses ? PS_NO_MEMORY
      : lists->whole
          ? pick_edges(&lists->graph, wanted, a->shape, &random, &edges)
          : a->methods->sample_edges(context, a, (double)wanted / (double)all, seed, &sample);
  if (status == PS_OK && !lists->whole) status = shuffle_edges(&sample, a->shape, &random, &edges);
  if (status == PS_OK)
    status = ps_validation_add(context, &job, extension->values, &edges, read_left_out, &source);
  *choice = ps_validation_finish(&job);
  ps_edges_clear(&edges);
  ps_graph_clear(&sample);
  free(source.inverses);
  return status;
}
