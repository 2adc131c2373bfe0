#include "embed/validation.h"

#include "kernels/kernels.h"

#include <math.h>
#include <stdlib.h>

enum {
  COMPARISONS = 8, /* control pairs for each edge; nearly as precise as using all pairs */
  BATCH = 128,     /* edges whose numbers stay in the cache together */
};

/* To be chosen, a dimension must raise the AUC by at least LEAST_GAIN, and by this many standard
 * errors. The number of standard errors is high because the best of some thirty dimensions is
 * taken. */
static const double LEAST_GAIN = 0.005, LEAST_STANDARD_ERRORS = 3;

PsStatus ps_validation_init(PsValidation *validation, int least, int most) {
  int64_t *sums = ps_alloc_zero(2L * most, sizeof(int64_t));
  *validation = (PsValidation){least, most, 0, sums, sums ? sums + most : NULL};
  return sums ? PS_OK : PS_NO_MEMORY;
}

typedef struct {
  PsValidation *validation;
  const float *values;
  const PsEdges *edges;
  PsReadEnds read;
  const void *source;
} Job;

/* Sets scores[k] to the estimate's entry for two rows of the eigenvectors, using the first k + 1
 * dimensions. */
static void score_pair(const Job *job, const float *u, const float *v, float *restrict scores) {
  int dim = job->validation->most;
  float sum = 0;
#pragma omp simd
  for (int k = 0; k < dim; k++) scores[k] = job->values[k] * u[k] * v[k];
  for (int k = 0; k < dim; k++) scores[k] = sum += scores[k];
}

/* Adds one edge's wins and squared gains to `sums`. `own` has its scores, and `rivals` those of its
 * control pairs, one pair after another. */
static void tally_edge(const PsValidation *validation, const float *own, const float *rivals,
                       int32_t *restrict sums) {
  int64_t dim = validation->most, least = validation->least - 1;
  int32_t base = 0;
  for (const float *rival = rivals + least; rival < rivals + COMPARISONS * dim; rival += dim)
    base += (own[least] > *rival) + (own[least] >= *rival);
#pragma omp simd
  for (int64_t d = 0; d < dim; d++) {
    int32_t wins = 0;
#pragma GCC unroll 8
    for (int64_t other = 0; other < COMPARISONS; other++)
      wins += (own[d] > rivals[other * dim + d]) + (own[d] >= rivals[other * dim + d]);
    sums[d] += wins;
    sums[dim + d] += (wins - base) * (wins - base);
  }
}

/* Tallies a batch of edges. They are in random order, so the first end of one edge and the second
 * end of the next make a random control pair. Each edge is compared with the COMPARISONS such pairs
 * that follow it. */
static PsStatus tally_batch(const Job *job, int64_t first) {
  PsValidation *validation = job->validation;
  int64_t dim = validation->most, count = ps_min(BATCH, job->edges->count - first),
          pairs = count + COMPARISONS, stride = 2 * dim + PS_SINGLE_PANEL;
  float *ends = ps_alloc((pairs + 1) * (stride + dim), sizeof(float));
  int32_t *sums = ps_alloc_zero(2 * dim, sizeof(int32_t));
  if (ends && sums) {
    float *rivals = ends + (pairs + 1) * stride, *own = rivals + pairs * dim;
    for (int64_t k = 0; k <= pairs; k++)
      job->read(job->source, job->edges, (first + k) % job->edges->count, ends + k * stride);
    for (int64_t k = 0; k < pairs; k++)
      score_pair(job, ends + k * stride, ends + (k + 1) * stride + dim, rivals + k * dim);
    for (int64_t k = 0; k < count; k++) {
      score_pair(job, ends + k * stride, ends + k * stride + dim, own);
      tally_edge(validation, own, rivals + (k + 1) * dim, sums);
    }
    for (int64_t d = 0; d < 2 * dim; d++) {
#pragma omp atomic
      validation->wins[d] += sums[d];
    }
  }
  PsStatus status = ends && sums ? PS_OK : PS_NO_MEMORY;
  free(ends);
  free(sums);
  return status;
}

PsStatus ps_validation_add(const PsContext *context, PsValidation *validation, const double *values,
                           const PsEdges *edges, PsReadEnds read, const void *source) {
  float *scaled = ps_alloc(validation->most, sizeof(float));
  if (!scaled) return PS_NO_MEMORY;
  for (int k = 0; k < validation->most; k++) scaled[k] = (float)(values[k] / fabs(values[0]));
  Job job = {validation, scaled, edges, read, source};
  int failed = 0, team = ps_team(context, ps_threads_for(context, edges->count * validation->most));
#pragma omp parallel for num_threads(team) schedule(static) reduction(+ : failed)
  for (int64_t first = 0; first < edges->count; first += BATCH)
    failed += tally_batch(&job, first) != PS_OK;
  validation->edges += edges->count;
  free(scaled);
  return failed ? PS_NO_MEMORY : PS_OK;
}

PsHeldOutChoice ps_validation_finish(PsValidation *validation) {
  double points = 2.0 * COMPARISONS * (double)ps_max(validation->edges, 1),
         base = (double)validation->wins[validation->least - 1] / points;
  PsHeldOutChoice best = {validation->least, base};
  for (int d = validation->least; d < validation->most; d++) {
    double auc = (double)validation->wins[d] / points, gain = auc - base,
           error = sqrt((double)validation->squared_gains[d]) / points;
    if (auc > best.auc && gain > fmax(LEAST_GAIN, LEAST_STANDARD_ERRORS * error))
      best = (PsHeldOutChoice){d + 1, auc};
  }
  free(validation->wins);
  *validation = (PsValidation){0};
  return best;
}
