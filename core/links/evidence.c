#include "links/evidence.h"

#include "embed/embed.h"
#include "linalg/graph-operator.h"
#include "nearest/unit-features.h"

#include <stdlib.h>

enum { FEATURE_DIM = 32, MOST_AUTO_DIM = 32 };

void ps_evidence_clear(PsEvidence *evidence) {
  if (evidence->graph.directed) ps_graph_clear(&evidence->undirected);
  ps_paths_clear(&evidence->paths);
  ps_embedding_clear(&evidence->estimate);
  free(evidence->features.values);
  *evidence = (PsEvidence){0};
}

static PsStatus embed_graph(const PsContext *context, PsEvidence *evidence,
                            PsEmbedOptions options) {
  PsOperator *a = ps_shaped_operator(&evidence->graph, evidence->shape);
  PsFit fit = {0};
  PsStatus status = a ? ps_embed(context, a, &options, &fit) : PS_NO_MEMORY;
  evidence->estimate = fit.embedding;
  fit.embedding = (PsEmbedding){0};
  ps_fit_clear(&fit);
  ps_operator_free(a);
  return status;
}

PsStatus ps_evidence_init(const PsContext *context, const PsGraph *graph, PsShape shape, int dim,
                          uint64_t seed, PsEvidence *evidence) {
  *evidence = (PsEvidence){*graph, shape, .thinning = 1};
  evidence->graph.weights = NULL;
  evidence->density =
      (double)ps_graph_entries(graph) / (double)ps_graph_rows(graph) / shape.vertices;
  if (graph->directed)
    PS_TRY(ps_graph_drop_directions(context, &evidence->graph, &evidence->undirected));
  else
    evidence->undirected = evidence->graph;
  PsEmbedOptions options = ps_default_embed_options(seed);
  options.dim = dim;
  options.most_dim = MOST_AUTO_DIM;
  PS_TRY(ps_paths_init(&evidence->undirected, &evidence->paths));
  PS_TRY(embed_graph(context, evidence, options));
  return ps_unit_features(context, &evidence->undirected, shape, FEATURE_DIM, seed,
                          &evidence->features);
}

static int64_t head_row(const PsEvidence *evidence, int32_t target) {
  return (int64_t)target + (evidence->graph.directed ? evidence->shape.vertices : 0);
}

void ps_evidence_prefetch(const PsEvidence *evidence, int32_t target) {
  enum { LINE = 64 };
  const char *position =
      (const char *)ps_embedding_row(&evidence->estimate, head_row(evidence, target));
  for (size_t at = 0; at < (size_t)evidence->estimate.dim * sizeof(double); at += LINE)
    __builtin_prefetch(position + at);
  for (size_t at = 0; at < (size_t)evidence->features.dim * sizeof(float); at += LINE)
    __builtin_prefetch((const char *)ps_unit_row(evidence->features, target) + at);
  __builtin_prefetch(evidence->graph.offsets + head_row(evidence, target));
}

void ps_evidence_signals(const PsEvidence *evidence, const PsWalk *walk, int32_t target,
                         float *signals) {
  /* `faint` is added before a logarithm, so that much smaller sums over paths all look like 0. It
   * is about what one path through a large hub contributes. */
  const float faint = 1e-3F, kept = evidence->thinning;
  const PsGraph *graph = &evidence->graph;
  const PsReach *reach = &walk->reach[target];
  int32_t source = walk->source;
  float cosine = ps_cosine(evidence->features, source, target);
  float estimate =
      (float)(ps_embedding_entry(&evidence->estimate, source, target) / evidence->density);
  /* Keeping a share q of the edges multiplies the means of `allocation`, `common` and `three_steps`
   * by q, q^2 and q^2. They are scaled here by one factor of q less: by 1, q and q. The reason is
   * that a pair with a single path is about as likely to be an edge in either graph, so its signal
   * should not shrink as much as the mean does. */
  *signals++ = logf(faint + reach->allocation);
  *signals++ = logf(1 + kept * (float)reach->common);
  *signals++ = logf(faint + kept * reach->three_steps);
  *signals++ = copysignf(logf(1 + fabsf(estimate)), estimate);
  *signals++ = logf((1.02F + cosine) / (1.02F - cosine)); /* spreads out the cosines near 1 */
  *signals++ = logf(0.5F + kept * (float)ps_graph_length(graph, source));
  *signals++ = logf(0.5F + kept * (float)ps_graph_length(graph, head_row(evidence, target)));
  /* Whether the reverse arc exists, or else which side the source is on. */
  *signals = graph->directed
                 ? (float)(reach->marks & PS_NEIGHBOUR && ps_graph_find(graph, target, source) >= 0)
                 : (float)(source < evidence->shape.left);
}

static bool is_missing(const PsEvidence *evidence, const PsWalk *walk, PsTargets targets,
                       int32_t target) {
  uint8_t marks = walk->reach[target].marks;
  if (marks & PS_LISTED || target == walk->source || target < targets.first ||
      target >= targets.first + targets.count)
    return false;
  return !(marks & PS_NEIGHBOUR) ||
         (evidence->graph.directed && ps_graph_find(&evidence->graph, walk->source, target) < 0);
}

/* Lists the `length` best missing edges of the walk, by paths of three steps or else of two. With
 * two steps, a target that has an arc to the source gets a bonus, so that reverse arcs tend to come
 * first. */
static int list_best(const PsEvidence *evidence, PsWalk *walk, bool three_steps, int length,
                     PsLink *list) {
  PsTargets targets = ps_targets_of(evidence->shape, walk->source);
  PsBest best = ps_best_begin(list, length, 0);
  for (int32_t k = 0; k < walk->count; k++) {
    const PsReach *reach = &walk->reach[walk->reached[k]];
    float score =
        three_steps ? reach->three_steps : reach->allocation + (float)(reach->marks & PS_NEIGHBOUR);
    if (score > best.bar && is_missing(evidence, walk, targets, walk->reached[k]))
      ps_best_offer(&best, (PsLink){walk->reached[k], score});
  }
  for (int k = 0; k < best.count; k++) ps_walk_mark(walk, list[k].target, PS_LISTED);
  return best.count;
}

int ps_evidence_shortlist(const PsEvidence *evidence, PsWalk *walk, int length, PsLink *list) {
  PsTargets targets = ps_targets_of(evidence->shape, walk->source);
  int count = list_best(evidence, walk, false, length, list);
  count += list_best(evidence, walk, true, length, list + count);
  int wanted = (int)ps_max(length, count + length / 4);
  for (int32_t k = 0; count < wanted && k < evidence->shape.vertices; k++) {
    int32_t hub = evidence->paths.by_degree[k];
    if (!is_missing(evidence, walk, targets, hub)) continue;
    ps_walk_mark(walk, hub, PS_LISTED);
    list[count++] = (PsLink){hub};
  }
  return count;
}
