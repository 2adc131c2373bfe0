#include "compare/paper-tests.h"

#include "base/tasks.h"
#include "compare/distance.h"
#include "compare/drawn-block.h"
#include "compare/replicates.h"
#include "embed/embed.h"

#include <stdlib.h>

/* Where the graphs of a replicate come from. */
typedef enum { OBSERVED, SWAPPED, BOOTSTRAPPED } Origin;

typedef struct {
  const PsGraph *graphs;
  const PsPair *pair;
  const PsTestOptions *options;
  Origin origin;
  PsEdgeSampler *sampler;
} Job;

enum { NORMS = 2 };

/* Embeds a graph drawn from the pooled estimate. If not NULL, `needed` is the subsample of
 * Algorithm 1, and only the edges that touch it are drawn. */
static PsStatus embed_drawn(const PsContext *context, const Job *job, const PsSubsample *needed,
                            uint64_t seed, const PsEmbedOptions *options, PsFit *fit) {
  PsDraw draw;
  PsGraph graph = {0};
  PsStatus status = ps_edge_sampler_draw(context, job->sampler, needed, seed, &draw);
  if (status == PS_OK)
    status = needed ? ps_embed_drawn_block(
                          context, ps_shape_square(job->graphs->vertices, job->graphs->directed),
                          &draw, options, fit)
                    : ps_graph_build_unsorted(context, job->graphs->vertices, job->graphs->directed,
                                              draw.lists, draw.count, &graph);
  ps_draw_clear(&draw);
  if (status == PS_OK && !needed) status = ps_embed_graph(context, &graph, options, fit);
  ps_graph_clear(&graph);
  return status;
}

/* Makes and embeds one graph of a pair. */
static PsStatus estimate(const PsContext *context, const Job *job, int index, int side,
                         PsEmbedding *embedding) {
  PsEmbedOptions options = job->options->embed;
  uint64_t pair_seed = ps_derive(ps_derive(ps_derive(options.seed, PS_STREAM_SWAPS), job->origin),
                                 (uint64_t)index),
           own_seed = ps_derive(pair_seed, (uint64_t)side);
  if (job->options->null == PS_NULL_BOOTSTRAP &&
      !(options.method == PS_METHOD_ASE && job->origin == OBSERVED))
    options.seed = own_seed;

  /* Without refinement, PredSub reads only the n x m block, so no more than that is made. */
  bool block_only = options.method == PS_METHOD_PREDSUB && options.passes == 0 && !options.diagonal;
  PsSubsample subsample = {0};
  PsGraph made = {0};
  PsFit fit = {0};
  PsStatus status = PS_OK;
  if (block_only && !options.subsample && options.sampling == PS_SAMPLING_UNIFORM) {
    status = ps_subsample_uniform(job->graphs->vertices, options.size, options.seed, &subsample);
    options.subsample = &subsample;
  }
  const PsSubsample *needed = block_only ? options.subsample : NULL;
  if (status == PS_OK && job->origin == SWAPPED)
    status = ps_pair_swap(job->pair, pair_seed, side, needed, &made);
  if (status == PS_OK)
    status = job->origin == BOOTSTRAPPED
                 ? embed_drawn(context, job, needed, own_seed, &options, &fit)
                 : ps_embed_graph(context, job->origin == OBSERVED ? &job->graphs[side] : &made,
                                  &options, &fit);
  if (status == PS_NO_EDGES) {
    status =
        ps_embedding_init(embedding, job->graphs->vertices, job->graphs->directed, options.dim);
  } else {
    *embedding = fit.embedding;
    fit.embedding = (PsEmbedding){0};
  }
  ps_fit_clear(&fit);
  ps_graph_clear(&made);
  ps_subsample_clear(&subsample);
  return status;
}

static PsStatus compare(const PsContext *context, const Job *job, int index,
                        PsEmbedding estimates[2], double norms[NORMS], double *row_norms) {
  PsDistance distance;
  for (int side = 0; side < 2; side++)
    PS_TRY(estimate(context, job, index, side, &estimates[side]));
  PS_TRY(ps_distance(&estimates[0], &estimates[1], &distance, row_norms));
  norms[PS_NORM_FROBENIUS] = distance.frobenius;
  norms[PS_NORM_TWO_TO_INFINITY] = distance.two_to_infinity;
  return PS_OK;
}

static PsStatus replicate(const PsContext *context, const void *job, int index, double *norms) {
  PsEmbedding estimates[2] = {0};
  PsStatus status = compare(context, job, index, estimates, norms, NULL);
  for (int side = 0; side < 2; side++) ps_embedding_clear(&estimates[side]);
  return status;
}

/* The embedding of (P1 + P2) / 2: both side by side over sqrt 2, positive columns first. */
static PsStatus average(const PsEmbedding estimates[2], PsEmbedding *mean) {
  PS_TRY(ps_embedding_init(mean, estimates->vertices, estimates->directed,
                           estimates[0].dim + estimates[1].dim));
  mean->positive = estimates[0].positive + estimates[1].positive;
  for (int64_t row = 0; row < ps_embedding_rows(mean); row++) {
    double *positive = ps_embedding_row(mean, row), *negative = positive + mean->positive;
    for (const PsEmbedding *x = estimates; x < estimates + 2; x++)
      for (int c = 0; c < x->dim; c++)
        *(c < x->positive ? positive++ : negative++) = M_SQRT1_2 * ps_embedding_row(x, row)[c];
  }
  return PS_OK;
}

/* The observed statistic and scores and, for the bootstrap, the sampler of the pooled estimate. */
static PsStatus observe(const PsContext *context, Job *job, PsVerdict *verdict) {
  PsEmbedding estimates[2] = {0}, mean = {0};
  double norms[NORMS] = {0};
  PsStatus status = compare(context, job, 0, estimates, norms, verdict->scores);
  verdict->statistic = norms[job->options->norm];
  bool bootstrap = job->options->null == PS_NULL_BOOTSTRAP;
  if (status == PS_OK && bootstrap) status = average(estimates, &mean);
  if (status == PS_OK && bootstrap) {
    verdict->clipping = ps_model_clipping(&mean);
    job->sampler = ps_edge_sampler_new(&mean);
    if (!job->sampler) status = PS_NO_MEMORY;
  }
  for (int side = 0; side < 2; side++) ps_embedding_clear(&estimates[side]);
  ps_embedding_clear(&mean);
  return status;
}

/* Checks whether the bootstrap understates the variance of the statistic, as it does if the graphs
 * are not of low rank. Swapped graphs have the variance of the real ones, whatever their rank, so a
 * few swap replicates serve as a reference. If their statistics exceed most of the bootstrap's, the
 * bootstrap would reject a true null more often than not. */
static PsStatus check_variance(const PsContext *context, Job *job, PsVerdict *verdict) {
  enum { CHECKS = 4 };
  /* The swapped mean must lie this many deviations, and this share, above the bootstrap's. */
  const double deviations = 2, share = 0.03;
  double norms[CHECKS * NORMS];
  job->origin = SWAPPED;
  PS_TRY(ps_tasks_run(context, "checking the bootstrap", replicate, job, CHECKS, NORMS, norms));
  double swapped = ps_mean_deviation(norms + job->options->norm, CHECKS, NORMS).mean;
  PsMeanDeviation drawn = ps_mean_deviation(verdict->null_sample, job->options->replicates, 1);
  verdict->swap_ratio = swapped / drawn.mean;
  verdict->lacks_variance =
      swapped > drawn.mean + fmax(deviations * drawn.deviation, share * drawn.mean);
  return PS_OK;
}

PsStatus ps_test_by_distance(const PsContext *context, const PsGraph graphs[2], const PsPair *pair,
                             const PsTestOptions *options, PsVerdict *verdict) {
  Job job = {graphs, pair, options, OBSERVED, NULL};
  double *norms = ps_alloc(options->replicates, NORMS * sizeof(double));
  PsStatus status = norms ? observe(context, &job, verdict) : PS_NO_MEMORY;
  job.origin = options->null == PS_NULL_SWAP ? SWAPPED : BOOTSTRAPPED;
  if (status == PS_OK)
    status = ps_tasks_run(context, "running replicates", replicate, &job, options->replicates,
                          NORMS, norms);
  ps_edge_sampler_free(job.sampler);
  for (int64_t k = 0; status == PS_OK && k < options->replicates; k++)
    verdict->null_sample[k] = norms[k * NORMS + options->norm];
  if (status == PS_OK)
    status = ps_verdict_count(verdict, graphs->vertices, options->replicates,
                              norms + PS_NORM_TWO_TO_INFINITY, NORMS);
  if (status == PS_OK && options->null == PS_NULL_BOOTSTRAP)
    status = check_variance(context, &job, verdict);
  free(norms);
  return status;
}
