#include "links/evidence.h"

#include "nearest/unit-features.h"

#include <stdlib.h>

enum { FEATURE_DIM = 32, MOST_AUTO_DIM = 32 };

void ps_evidence_clear(PsEvidence *evidence) {
  if (evidence->graph.directed) ps_graph_clear(&evidence->undirected);
  ps_paths_clear(&evidence->paths);
  ps_embedding_clear(&evidence->estimate);
  free(evidence->features.values);
  ps_projection_clear(&evidence->projection);
  free(evidence->ridge.inverse);
  free(evidence->heaviness);
  *evidence = (PsEvidence){0};
}

PsEvidencePlan ps_evidence_plan(const PsGraph *graph, PsShape shape, int dim) {
  return (PsEvidencePlan){shape, dim, ps_projection_dim(graph, shape),
                          ps_ridge_is_cheap(graph, shape)};
}

static PsStatus find_heaviness(PsEvidence *evidence) {
  const PsGraph *graph = &evidence->graph;
  if (!(evidence->heaviness = ps_alloc(ps_graph_rows(graph), sizeof(float)))) return PS_NO_MEMORY;
  for (int64_t row = 0; row < ps_graph_rows(graph); row++) {
    double sum = 0;
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++)
      sum += log(graph->weights[entry]);
    evidence->heaviness[row] = (float)(sum / (double)ps_max(1, ps_graph_length(graph, row)));
  }
  return PS_OK;
}

PsStatus ps_evidence_init(const PsContext *context, const PsGraph *graph, PsEvidencePlan plan,
                          uint64_t seed, PsEvidence *evidence) {
  PsShape shape = plan.shape;
  *evidence = (PsEvidence){*graph, shape, .thinning = 1};
  evidence->density =
      (double)ps_graph_entries(graph) / (double)ps_graph_rows(graph) / shape.vertices;
  if (graph->directed)
    PS_TRY(ps_graph_drop_directions(context, graph, &evidence->undirected));
  else
    evidence->undirected = *graph;
  PsGraph plain = *graph, undirected = evidence->undirected;
  plain.weights = undirected.weights = NULL;
  PS_TRY(ps_paths_init(&evidence->undirected, &evidence->paths));
  PsEmbedOptions options = ps_default_embed_options(seed);
  options.dim = plan.dim;
  options.most_dim = MOST_AUTO_DIM;
  PS_TRY(ps_links_estimate(context, &plain, shape, &options, &evidence->estimate));
  if (plan.projection_dim > 0)
    PS_TRY(ps_projection_init(context, &plain, shape, plan.projection_dim, seed,
                              &evidence->projection));
  PS_TRY(ps_unit_features(context, &undirected, shape, FEATURE_DIM, seed, &evidence->features));
  if (plan.ridge) PS_TRY(ps_ridge_init(context, &evidence->graph, shape, &evidence->ridge));
  if (graph->weights) PS_TRY(find_heaviness(evidence));
  return PS_OK;
}

static int64_t head_row(const PsEvidence *evidence, int32_t target) {
  return (int64_t)target + (evidence->graph.directed ? evidence->shape.vertices : 0);
}

static void prefetch(const void *memory, size_t bytes) {
  enum { LINE = 64 };
  for (size_t at = 0; at < bytes; at += LINE) __builtin_prefetch((const char *)memory + at);
}

void ps_evidence_prefetch(const PsEvidence *evidence, int32_t target) {
  int64_t head = head_row(evidence, target);
  const PsGraph *onward = &evidence->paths.onward;
  prefetch(ps_embedding_row(&evidence->estimate, head),
           (size_t)evidence->estimate.dim * sizeof(double));
  prefetch(ps_unit_row(evidence->features, target), (size_t)evidence->features.dim * sizeof(float));
  __builtin_prefetch(evidence->graph.offsets + head);
  __builtin_prefetch(onward->targets + onward->offsets[target]);
  if (!evidence->projection.lengths) return;
  prefetch(ps_wide_row(evidence->projection.rows, head),
           (size_t)evidence->projection.rows.width * sizeof(float));
  __builtin_prefetch(evidence->projection.lengths + head);
}

/* An estimate of an entry of the adjacency matrix, on a scale that is logarithmic beyond the mean
 * entry. */
static float signal_of_entry(const PsEvidence *evidence, double entry) {
  float ratio = (float)(entry / evidence->density);
  return copysignf(logf(1 + fabsf(ratio)), ratio);
}

/* This spreads out the cosines near 1. */
static float signal_of_cosine(float cosine) { return logf((1.02F + cosine) / (1.02F - cosine)); }

/* The logarithm of the mean weight of some paths, or 0 if there are none. */
static float log_mean(float weighted, float plain) {
  return plain > 0 ? logf(weighted / plain) : 0;
}

/* `reverse` is the entry of the reverse arc, or -1. */
static void weight_signals(const PsEvidence *evidence, const PsWalk *walk, int32_t target,
                           float three_steps, int64_t reverse, float *signals) {
  const PsReach *reach = ps_walk_reach(walk, target);
  *signals++ = log_mean(reach->weighted_allocation, reach->allocation);
  *signals++ = log_mean(ps_walk_weighted_steps(&evidence->paths, walk, target), three_steps);
  *signals++ = evidence->heaviness[walk->source];
  *signals++ = evidence->heaviness[head_row(evidence, target)];
  *signals = reverse >= 0 ? logf((float)evidence->graph.weights[reverse]) : 0;
}

/* This is added before a logarithm, so that much smaller sums over paths all look like 0. It is
 * about what one path through a large hub contributes. */
static const float FAINT = 1e-3F;

static void fine_signals(const PsEvidence *evidence, const PsWalk *walk, int64_t head,
                         PsThreeSteps three, float *signals) {
  const float kept = evidence->thinning, *lengths = evidence->projection.lengths;
  float cosine = ps_projection_cosine(&evidence->projection, walk->source, head);
  *signals++ = logf(FAINT / 10 + kept * three.damped);
  *signals++ = logf(FAINT / 100 + kept * three.squared);
  /* The share of the vertices most like the source that are joined to the target. */
  *signals++ = logf(0.01F + (three.closest > 0 ? three.closest / walk->closest : 0));
  *signals++ = signal_of_cosine(cosine);
  *signals = signal_of_entry(evidence, cosine * lengths[walk->source] * lengths[head]);
}

void ps_evidence_signals(const PsEvidence *evidence, const PsWalk *walk, int32_t target,
                         float *signals) {
  const float kept = evidence->thinning;
  const PsGraph *graph = &evidence->graph;
  const PsReach *reach = ps_walk_reach(walk, target);
  PsThreeSteps three = ps_walk_three_steps(&evidence->paths, walk, target);
  int32_t source = walk->source;
  int64_t head = head_row(evidence, target);
  int64_t reverse =
      graph->directed && reach->marks & PS_NEIGHBOUR ? ps_graph_find(graph, target, source) : -1;
  memset(signals, 0, PS_SIGNALS * sizeof(float));
  /* Keeping a share q of the edges multiplies the means of `allocation`, `common` and L3 by q, q^2
   * and q^2. They are scaled here by one factor of q less: by 1, q and q. The reason is that a pair
   * with a single path is about as likely to be an edge in either graph, so its signal should not
   * shrink as much as the mean does. The ridge regression is the reverse: it fits a denser graph
   * more closely, and so predicts less for its non-edges. */
  *signals++ = logf(FAINT + reach->allocation);
  *signals++ = logf(1 + kept * (float)reach->common);
  *signals++ = logf(FAINT + kept * three.even);
  *signals++ = signal_of_entry(evidence, ps_embedding_entry(&evidence->estimate, source, target));
  *signals++ = signal_of_cosine(ps_cosine(evidence->features, source, target));
  *signals++ =
      evidence->ridge.inverse
          ? signal_of_entry(evidence, ps_ridge_predict(&evidence->ridge, source, head) / kept)
          : 0;
  *signals++ = logf(0.5F + kept * (float)ps_graph_length(graph, source));
  *signals++ = logf(0.5F + kept * (float)ps_graph_length(graph, head));
  *signals++ = reverse >= 0;
  if (evidence->projection.lengths) fine_signals(evidence, walk, head, three, signals);
  if (graph->weights)
    weight_signals(evidence, walk, target, three.even, reverse,
                   signals + PS_WEIGHT_SIGNALS - PS_FINE_SIGNALS);
}
