#include "compare/anchored.h"

#include "base/tasks.h"
#include "compare/replicates.h"
#include "kernels/kernels.h"
#include "linalg/dense.h"

#include <stdlib.h>
#include <string.h>

/* Replicates are computed in batches of 64, one for each bit of a word of coins. Replicate 0, whose
 * coins all fall one way, is the observed pair. It takes the same path as the others, so ties with
 * it are exact. */

enum {
  ROWS_AT_ONCE = 32,   /* of Z, that are gathered for one product with U' */
  TERMS_AT_ONCE = 256, /* of a row of D, that go to the kernel together */
};

/* An eigenvalue of X'X below this share of the largest is rounding error. */
static const double LEAST_EIGENVALUE = 1e-10;

typedef struct {
  const PsPair *pair;
  uint64_t seed;
  int width;        /* d, filled up to whole panels */
  double *basis;    /* U: rows x width */
  double *expected; /* for each row, sum_j D_ij^2 |U_j|^2: the mean of |Z_i|^2 under swaps */
  double *scores;
} Job;

/* Sets `out` to an orthonormal basis of the columns of x, with zero columns for any lack of rank.
 */
static PsStatus orthonormal_basis(const double *x, int64_t rows, int dim, int width, double *out) {
  double *gram = ps_alloc_zero((int64_t)dim * (dim + 1 + width), sizeof(double));
  if (!gram) return PS_NO_MEMORY;
  double *values = gram + (int64_t)dim * dim, *factors = values + dim;
  ps_dense_gram(x, rows, dim, gram);
  PsStatus status = ps_dense_eigen(dim, gram, values);
  for (int64_t k = 0; status == PS_OK && k < dim; k++)
    for (int64_t c = 0; values[k] > LEAST_EIGENVALUE * values[dim - 1] && c < dim; c++)
      factors[c * width + k] = gram[k * dim + c] / sqrt(values[k]);
  ps_dense_multiply(x, factors, rows, dim, width, out);
  free(gram);
  return status;
}

/* Sets what each row is expected to have, and returns |MU|^2 for the pooled graph M. `lengths` is
 * room for two numbers a row. */
static double measure_rows(const PsContext *context, const Job *job, double *lengths) {
  const PsGraph *pooled = &job->pair->pooled;
  int64_t rows = ps_graph_rows(pooled), width = job->width;
  double *sizes = lengths + rows, total = 0;
  for (int64_t row = 0; row < rows; row++)
    lengths[row] = ps_dot(job->basis + row * width, job->basis + row * width, width);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 512)
  for (int64_t row = 0; row < rows; row++) {
    job->expected[row] = sizes[row] = 0;
    for (int64_t entry = pooled->offsets[row]; entry < pooled->offsets[row + 1]; entry++)
      job->expected[row] += job->pair->differences[entry] * job->pair->differences[entry] *
                            lengths[pooled->targets[entry]];
    for (int64_t first = 0; first < width; first += PS_DOUBLE_PANEL) {
      double sum[PS_DOUBLE_PANEL] = {0};
      for (int64_t entry = pooled->offsets[row]; entry < pooled->offsets[row + 1]; entry++)
        for (int c = 0; c < PS_DOUBLE_PANEL; c++)
          sum[c] += pooled->weights[entry] * job->basis[pooled->targets[entry] * width + first + c];
      sizes[row] += ps_dot(sum, sum, PS_DOUBLE_PANEL);
    }
  }
  for (int64_t row = 0; row < rows; row++) total += sizes[row];
  return total;
}

/* Z_i in the 64 replicates of a batch: z[c * 64 + replicate]. `swappable` has a bit for each
 * replicate that is not the observed pair. */
static void project_row(const Job *job, int64_t row, uint64_t seed, uint64_t swappable, double *z) {
  const PsGraph *pooled = &job->pair->pooled;
  PsSignedTerm terms[TERMS_AT_ONCE];
  memset(z, 0, (size_t)job->width * PS_COIN_LANES * sizeof(double));
  for (int64_t entry = pooled->offsets[row], end = pooled->offsets[row + 1]; entry < end;) {
    int count = 0;
    for (; entry < end && count < TERMS_AT_ONCE; entry++) {
      int64_t target = pooled->targets[entry];
      terms[count] =
          (PsSignedTerm){ps_pair_coins(seed, row, target) & swappable,
                         job->pair->differences[entry], job->basis + target * job->width};
      __builtin_prefetch(terms[count].row);
      count += terms[count].weight != 0;
    }
    for (int64_t first = 0; first < job->width; first += PS_DOUBLE_PANEL)
      ps_kernels()->signed_sums(terms, count, first, z + first * PS_COIN_LANES);
  }
}

/* The squared norm of each lane of `count` rows of 64. */
static void lane_squares(const double *values, int64_t count, double *squares) {
  memset(squares, 0, PS_COIN_LANES * sizeof(double));
  for (int64_t k = 0; k < count; k++)
    for (int lane = 0; lane < PS_COIN_LANES; lane++)
      squares[lane] += values[k * PS_COIN_LANES + lane] * values[k * PS_COIN_LANES + lane];
}

/* Fills out[replicate * 3 + component] for one batch. */
static PsStatus run_batch(const PsContext *context, const void *data, int batch, double *out) {
  const Job *job = data;
  const PsGraph *pooled = &job->pair->pooled;
  int64_t width = job->width, z_size = width * PS_COIN_LANES, gathered = 0;
  double *cross =
             ps_alloc_zero((width + ROWS_AT_ONCE) * z_size + ROWS_AT_ONCE * width, sizeof(double)),
         squares[PS_COIN_LANES];
  if (!cross) return PS_NO_MEMORY;
  double *z = cross + width * z_size, *u = z + ROWS_AT_ONCE * z_size;
  uint64_t seed = ps_derive(job->seed, (uint64_t)batch),
           swappable = batch == 0 ? ~UINT64_C(1) : UINT64_MAX;
  memset(out, 0, sizeof(double) * PS_COIN_LANES * PS_COMPONENTS);

  PsStatus status = PS_OK;
  for (int64_t row = 0; status == PS_OK && row < ps_graph_rows(pooled); row++) {
    if (!(job->expected[row] > 0)) continue;
    project_row(job, row, seed, swappable, z + gathered * z_size);
    lane_squares(z + gathered * z_size, width, squares);
    double inverse = 1 / job->expected[row];
    for (double *own = out, *square = squares; square < squares + PS_COIN_LANES;
         own += PS_COMPONENTS, square++) {
      own[PS_DIFFUSE] += *square;
      own[PS_LOCAL] = *square * inverse > own[PS_LOCAL] ? *square * inverse : own[PS_LOCAL];
    }
    if (batch == 0)
      job->scores[row % pooled->vertices] =
          fmax(job->scores[row % pooled->vertices], squares[0] * inverse);
    if (row >= pooled->vertices) continue; /* when directed, U'DV is whole after the tails */
    memcpy(u + gathered++ * width, job->basis + row * width, (size_t)width * sizeof(double));
    if (gathered < ROWS_AT_ONCE) continue;
    ps_dense_add_cross(u, job->width, z, (int)z_size, gathered, cross);
    gathered = 0;
    status = ps_progress(context, NULL, -1);
  }
  ps_dense_add_cross(u, job->width, z, (int)z_size, gathered, cross);
  lane_squares(cross, width * width, squares);
  for (int64_t lane = 0; lane < PS_COIN_LANES; lane++)
    out[lane * PS_COMPONENTS + PS_COMMUNITIES] = squares[lane];
  free(cross);
  return status;
}

/* The statistic is -log10 of the smallest of the three p-values, each taken among all B + 1 pairs.
 * Where those tie, the pair further from its component's mean wins. Being the same function of
 * every pair, that keeps the test exact, and lets p reach 1 / (B + 1) on one component alone. */
static PsStatus combine(const double *components, int replicates, PsVerdict *verdict) {
  /* The most of a rank that breaking a tie takes, and the least deviation that is not rounding. */
  const double tie_break = 0.1, least_deviation = 1e-9;
  memset(verdict->null_sample, 0, (size_t)replicates * sizeof(double));
  for (int c = 0; c < PS_COMPONENTS; c++) {
    PsRanks ranks;
    PsStatus status = ps_ranks_init(&ranks, components + c, replicates + 1, PS_COMPONENTS);
    PsMeanDeviation moments = ps_mean_deviation(components + c, replicates + 1, PS_COMPONENTS);
    for (int64_t k = 0; status == PS_OK && k <= replicates; k++) {
      double value = components[k * PS_COMPONENTS + c],
             *statistic = k == 0 ? &verdict->statistic : &verdict->null_sample[k - 1];
      double excess = moments.deviation > least_deviation * moments.mean
                          ? fmax(0, value - moments.mean) / moments.deviation
                          : 0;
      double rank = ps_ranks_at_least(&ranks, value);
      *statistic =
          fmax(*statistic, log10((replicates + 1) / (rank - tie_break * excess / (1 + excess))));
      if (k == 0) verdict->component_p_values[c] = rank / (replicates + 1);
    }
    verdict->components[c] = components[c];
    free(ranks.values);
    PS_TRY(status);
  }
  return PS_OK;
}

/* By how much the observed statistic exceeds the mean of its replicates; 0 if that is less than two
 * standard deviations. For either of the first two statistics it estimates |(P1 - P2) U|^2. The
 * first has less noise, but sees only the part within the span of U. */
static double signal_in(const double *component, int replicates) {
  PsMeanDeviation noise = ps_mean_deviation(component + PS_COMPONENTS, replicates, PS_COMPONENTS);
  return component[0] > noise.mean + 2 * noise.deviation ? component[0] - noise.mean : 0;
}

static PsStatus run(const PsContext *context, const Job *job, int replicates, double *work,
                    PsVerdict *verdict) {
  PsEmbedding *x = &verdict->plan.embedding;
  int32_t vertices = x->vertices;
  int64_t rows = ps_embedding_rows(x);
  for (int64_t first = 0; first < rows; first += vertices)
    PS_TRY(orthonormal_basis(ps_embedding_row(x, first), vertices, x->dim, job->width,
                             job->basis + first * job->width));
  ps_embedding_clear(x);
  double pooled_size = measure_rows(context, job, work);
  PS_TRY(ps_tasks_run(context, "running replicates", run_batch, job, replicates / PS_COIN_LANES + 1,
                      PS_COIN_LANES * PS_COMPONENTS, work));
  ps_peers_share(&context->peers, 0, verdict->scores,
                 vertices * (int64_t)sizeof(double)); /* from batch 0 */
  PS_TRY(combine(work, replicates, verdict));
  verdict->effect = pooled_size > 0 ? sqrt(fmax(signal_in(work + PS_COMMUNITIES, replicates),
                                                signal_in(work + PS_DIFFUSE, replicates)) /
                                           pooled_size)
                                    : 0;
  return ps_verdict_count(verdict, vertices, replicates, work + PS_COMPONENTS + PS_LOCAL,
                          PS_COMPONENTS);
}

PsStatus ps_test_anchored(const PsContext *context, const PsPair *pair, int replicates,
                          uint64_t seed, PsVerdict *verdict) {
  int64_t rows = ps_graph_rows(&pair->pooled);
  int width = ps_padded_width(verdict->dim);
  Job job = {pair,
             ps_derive(seed, PS_STREAM_SWAPS),
             width,
             ps_alloc(rows * width, sizeof(double)),
             ps_alloc(rows, sizeof(double)),
             verdict->scores};
  double *work = ps_alloc(ps_max(2 * rows, ((int64_t)replicates + PS_COIN_LANES) * PS_COMPONENTS),
                          sizeof(double));
  PsStatus status = job.basis && job.expected && work
                        ? run(context, &job, replicates, work, verdict)
                        : PS_NO_MEMORY;
  free(job.basis);
  free(job.expected);
  free(work);
  return status;
}
