#include "embed/held-out.h"

#include "linalg/eigensolver.h"
#include "linalg/sum-operator.h"

#include <stdlib.h>

/* A tenth of the edges leaves the graph much as it is. With the first count of edges an AUC has a
 * standard error of 0.003, so no more are held out. A small graph is split several times, to reach
 * the second count. */
static const double MOST_SHARE = 0.1;
enum { ENOUGH_EDGES = 20000, FEW_EDGES = 4000, MOST_SPLITS = 6 };

/* Each edge is compared with this many pairs, which is nearly as exact as with all. */
enum { COMPARISONS = 8 };

/* The ranking of edges settles long before the eigenvectors do. */
static const PsStopping TRAINING_RULE = {PS_STOP_FIT, 0.13};

/* What a dimension must add to the AUC: this much, and this many standard errors. The errors are
 * many because the best of some thirty dimensions is taken. */
static const double LEAST_GAIN = 0.005, LEAST_STANDARD_ERRORS = 3;

/* Sums over the held-out edges, for one dimension. An edge's `wins` are the share of its
 * comparisons in which it scores higher, and its gain is what those exceed the least dimension's.
 */
typedef struct {
  double wins;
  double squared_gains;
} Tally;

typedef struct {
  PsWanted wanted;
  int least;
  int64_t edges; /* held out so far */
  Tally *tallies;
} Validation;

/* Lists the edges of the sample as pairs of rows, in random order. Which end comes first is random
 * too, unless the matrix has two sides. */
static PsStatus shuffle_edges(const PsGraph *sample, PsShape shape, PsRandom *random,
                              PsEdges *edges) {
  edges->weighted = sample->weights != NULL;
  PS_TRY(ps_edges_reserve(edges, ps_graph_entries(sample) / 2));
  for (int32_t row = 0; row < sample->vertices; row++)
    for (int64_t entry = sample->offsets[row]; entry < sample->offsets[row + 1]; entry++) {
      if (sample->targets[entry] < row) continue;
      int64_t last = edges->count++, at = (int64_t)(ps_random_bits(random) % (uint64_t)(last + 1));
      int flip = shape.kind == PS_SYMMETRIC && ps_random_unit(random) < 0.5;
      memmove(edges->ends + 2 * last, edges->ends + 2 * at, 2 * sizeof(int32_t));
      edges->ends[2 * at + flip] = row;
      edges->ends[2 * at + !flip] = sample->targets[entry];
      if (!edges->weighted) continue;
      memmove(edges->weights + last, edges->weights + at, sizeof(double));
      edges->weights[at] = sample->weights[entry];
    }
  return PS_OK;
}

/* The entry of the estimate for two rows of the eigenvectors, in each dimension. */
static void score_pair(const float *values, const float *u, const float *v, int dim,
                       float *scores) {
  float sum = 0;
  for (int k = 0; k < dim; k++) scores[k] = sum += values[k] * u[k] * v[k];
}

/* Enters one edge, whose scores are `own`. The scores of its rivals follow each other. */
static void tally_edge(const float *own, const float *rivals, float *restrict wins,
                       Validation *job) {
  int64_t dim = job->wanted.count;
#pragma omp simd
  for (int64_t d = 0; d < dim; d++) {
    int halves = 0;
#pragma GCC unroll 8
    for (int64_t other = 0; other < COMPARISONS; other++)
      halves += (own[d] > rivals[other * dim + d]) + (own[d] >= rivals[other * dim + d]);
    wins[d] = (float)halves * (0.5F / COMPARISONS);
  }
  double base = wins[job->least - 1];
  for (int64_t d = 0; d < dim; d++) {
    job->tallies[d].wins += wins[d];
    job->tallies[d].squared_gains += (wins[d] - base) * (wins[d] - base);
  }
}

/* `ends` has a row of the eigenvectors for each end of each edge. As the edges are in random order,
 * a random pair is one edge's first end with the next one's second, and the pairs after that are a
 * random choice to compare an edge with. */
static PsStatus tally_edges(const double *values, const float *ends, int64_t count,
                            Validation *job) {
  int dim = job->wanted.count;
  float *scaled = ps_alloc((count + COMPARISONS + 4) * dim, sizeof(float));
  if (!scaled) return PS_NO_MEMORY;
  float *own = scaled + dim, *wins = own + dim, *rivals = wins + dim;
  for (int k = 0; k < dim; k++) scaled[k] = (float)(values[k] / fabs(values[0]));
  for (int64_t k = 0; count > 0 && k < count + COMPARISONS; k++)
    score_pair(scaled, ends + 2 * (k % count) * dim, ends + (2 * ((k + 1) % count) + 1) * dim, dim,
               rivals + k * dim);
  for (int64_t k = 0; k < count; k++) {
    score_pair(scaled, ends + 2 * k * dim, ends + (2 * k + 1) * dim, dim, own);
    tally_edge(own, rivals + (k + 1) * dim, wins, job);
  }
  job->edges += count;
  free(scaled);
  return PS_OK;
}

static PsStatus tally_held_out(const PsSpectrum *spectrum, const PsEdges *edges, Validation *job) {
  int64_t dim = spectrum->count;
  float *ends = ps_alloc(2 * edges->count * dim, sizeof(float));
  for (int64_t k = 0; ends && k < 2 * edges->count; k++)
    for (int64_t c = 0; c < dim; c++)
      ends[k * dim + c] = (float)spectrum->vectors[edges->ends[k] * dim + c];
  PsStatus status = ends ? tally_edges(spectrum->values, ends, edges->count, job) : PS_NO_MEMORY;
  free(ends);
  return status;
}

static PsStatus tally_left_out(const PsContext *context, PsPanels vectors, const double *values,
                               const PsEdges *edges, Validation *job) {
  int64_t dim = job->wanted.count;
  float *inverses = ps_alloc((2 * edges->count + 1) * dim, sizeof(float)), *ends = inverses + dim;
  if (!inverses) return PS_NO_MEMORY;
  for (int64_t c = 0; c < dim; c++) inverses[c] = (float)(1 / values[c]);
#pragma omp parallel for schedule(static)                                                          \
    num_threads(ps_team(context, ps_threads_for(context, edges->count *dim)))
  for (int64_t k = 0; k < edges->count; k++)
    for (int first = 0; first < dim; first += PS_SINGLE_PANEL) {
      const float *u = ps_panels_row(vectors, first / PS_SINGLE_PANEL, edges->ends[2 * k]),
                  *v = ps_panels_row(vectors, first / PS_SINGLE_PANEL, edges->ends[2 * k + 1]);
      float *out = ends + 2 * k * dim + first,
            weight = edges->weights ? (float)edges->weights[k] : 1;
#pragma omp simd
      for (int64_t c = 0; c < ps_min(PS_SINGLE_PANEL, dim - first); c++) {
        out[c] = u[c] - weight * inverses[first + c] * v[c];
        out[dim + c] = v[c] - weight * inverses[first + c] * u[c];
      }
    }
  PsStatus status = tally_edges(values, ends, edges->count, job);
  free(inverses);
  return status;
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
                          Validation *job) {
  PsGraph sample = {0};
  PsEdges edges = {0};
  PsSpectrum spectrum = {0};
  PsOperator *training = NULL;
  PsRandom random = {ps_derive(seed, 0)};
  PsStatus status = a->methods->sample_edges(context, a, share, seed, &sample);
  if (status == PS_OK) status = shuffle_edges(&sample, a->shape, &random, &edges);
  if (status == PS_OK && !(training = without_edges(a, &sample))) status = PS_NO_MEMORY;
  if (status == PS_OK)
    status =
        ps_solve(context, training, (PsSolverPlan){job->wanted.count, TRAINING_RULE, .seed = seed},
                 job->wanted, &spectrum);
  if (status == PS_OK) status = tally_held_out(&spectrum, &edges, job);
  ps_operator_free(training);
  ps_spectrum_clear(&spectrum);
  ps_edges_clear(&edges);
  ps_graph_clear(&sample);
  return status;
}

static PsHeldOutChoice best_dimension(const Validation *job) {
  double edges = (double)ps_max(job->edges, 1), base = job->tallies[job->least - 1].wins / edges;
  PsHeldOutChoice best = {job->least, base};
  for (int d = job->least; d < job->wanted.count; d++) {
    double auc = job->tallies[d].wins / edges, gain = auc - base,
           error = sqrt(job->tallies[d].squared_gains) / edges;
    if (auc > best.auc && gain > fmax(LEAST_GAIN, LEAST_STANDARD_ERRORS * error))
      best = (PsHeldOutChoice){d + 1, auc};
  }
  return best;
}

PsStatus ps_held_out_choose(const PsContext *context, PsOperator *a, PsWanted wanted, int least,
                            uint64_t seed, PsHeldOutChoice *choice) {
  Validation job = {wanted, least, 0, ps_alloc_zero(wanted.count, sizeof(Tally))};
  if (!job.tallies) return PS_NO_MEMORY;
  double edges = (double)ps_operator_entries(a) / 2, share = fmin(MOST_SHARE, ENOUGH_EDGES / edges);
  PsStatus status = PS_OK;
  seed = ps_derive(seed, PS_STREAM_HELD_OUT);
  for (int split = 0; status == PS_OK && split < MOST_SPLITS && job.edges < FEW_EDGES; split++)
    status = run_split(context, a, share, ps_derive(seed, (uint64_t)split), &job);
  *choice = best_dimension(&job);
  free(job.tallies);
  return status;
}

PsStatus ps_left_out_choose(const PsContext *context, PsOperator *a, PsPanels vectors,
                            const double *values, int count, int least, uint64_t seed,
                            PsHeldOutChoice *choice) {
  Validation job = {{count}, least, 0, ps_alloc_zero(count, sizeof(Tally))};
  if (!job.tallies) return PS_NO_MEMORY;
  PsGraph sample = {0};
  PsEdges edges = {0};
  seed = ps_derive(seed, PS_STREAM_HELD_OUT);
  PsRandom random = {ps_derive(seed, 0)};
  double share = fmin(1, 2.0 * ENOUGH_EDGES / (double)ps_operator_entries(a));
  PsStatus status = a->methods->sample_edges(context, a, share, seed, &sample);
  if (status == PS_OK) status = shuffle_edges(&sample, a->shape, &random, &edges);
  if (status == PS_OK) status = tally_left_out(context, vectors, values, &edges, &job);
  *choice = best_dimension(&job);
  ps_edges_clear(&edges);
  ps_graph_clear(&sample);
  free(job.tallies);
  return status;
}
