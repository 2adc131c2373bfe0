#include "links/blend-top.h"

#include "base/tasks.h"
#include "links/shortlist.h"

#include <stdlib.h>

/* The sources are taken in batches. Each proposes up to `width` links. Those that have no final
 * score yet are scored together, so that they share their walks. */
typedef struct {
  PsBlend blend;
  const PsCandidates *candidates;
  PsLinkQuery query; /* with the batch's sources */
  int width;
  int tasks;
  PsLink *proposed; /* a target of -1 marks an empty place, and a score of NaN a missing one */
} Batch;

bool ps_blend_top_is_exact(PsLinkQuery query) {
  enum { FEW_TARGETS = 256, FEW_PAIRS = 50000000 };
  return query.targets.list && (query.targets.count <= ps_max(FEW_TARGETS, query.top) ||
                                (int64_t)query.count * query.targets.count <= FEW_PAIRS);
}

static int propose_all(const Batch *batch, int32_t source, PsLink *proposed) {
  const PsEvidence *evidence = batch->blend.evidence;
  PsTargets targets = ps_targets_of(evidence->shape, batch->query.targets, source);
  int count = 0;
  for (int32_t k = 0; k < targets.count; k++) {
    int32_t target = ps_target_at(targets, k);
    if (target != source && ps_graph_find(&evidence->graph, source, target) < 0)
      proposed[count++] = (PsLink){target, NAN};
  }
  return count;
}

/* Proposes the best of the source's shortlist, as a walk from the source scores them. The blend is
 * not fitted for walks from the right side of a two-mode graph, so there it proposes them all. */
static int propose_some(const Batch *batch, int32_t source, PsWalk *walk, PsLink *list,
                        PsLink *proposed) {
  const PsEvidence *evidence = batch->blend.evidence;
  ps_walk_from(&evidence->paths, source, walk);
  int count = ps_shortlist(batch->candidates, walk, batch->query.top, list);
  if (ps_is_right(evidence->shape, source)) {
    for (int k = 0; k < count; k++) proposed[k] = (PsLink){list[k].target, NAN};
    return count;
  }
  PsBest best = ps_best_begin(proposed, batch->width, -INFINITY);
  for (int k = -PS_PAIRS_AHEAD; k < count; k++) {
    if (k + PS_PAIRS_AHEAD < count) ps_evidence_prefetch(evidence, list[k + PS_PAIRS_AHEAD].target);
    double score = k < 0 ? -INFINITY : ps_blend_log_odds(batch->blend, walk, list[k].target);
    if (score > best.bar) ps_best_offer(&best, (PsLink){list[k].target, score});
  }
  for (int k = 0; k < best.count; k++)
    if (ps_blend_start(evidence, source, proposed[k].target) != source) proposed[k].score = NAN;
  return best.count;
}

static PsStatus propose(const PsContext *context, const void *data, int index, double *unused) {
  const Batch *batch = data;
  PsShape shape = batch->blend.evidence->shape;
  PsWalk walk;
  PsStatus status = ps_walk_init(&walk, shape.vertices);
  PsLink *list = ps_alloc(ps_shortlist_room(shape, batch->query.top), sizeof(PsLink));
  if (!list) status = PS_NO_MEMORY;
  int64_t sources = batch->query.count, end = sources * (index + 1) / batch->tasks;
  for (int64_t k = sources * index / batch->tasks; status == PS_OK && k < end; k++) {
    int32_t source = batch->query.sources[k];
    PsLink *proposed = batch->proposed + k * batch->width;
    int count = batch->candidates ? propose_some(batch, source, &walk, list, proposed)
                                  : propose_all(batch, source, proposed);
    while (count < batch->width) proposed[count++] = (PsLink){-1, -INFINITY};
    if (k % 256 == 0) status = ps_progress(context, NULL, -1);
  }
  ps_walk_clear(&walk);
  free(list);
  return status;
}

static PsStatus score_missing(const PsContext *context, const Batch *batch) {
  int64_t places = (int64_t)batch->query.count * batch->width, count = 0;
  for (int64_t k = 0; k < places; k++) count += isnan(batch->proposed[k].score) != 0;
  int32_t *ends = ps_alloc(2 * count, sizeof(int32_t));
  double *scores = ps_alloc(count, sizeof(double));
  PsStatus status = ends && scores ? PS_OK : PS_NO_MEMORY;
  for (int64_t k = 0, at = 0; status == PS_OK && k < places; k++) {
    if (!isnan(batch->proposed[k].score)) continue;
    ends[at] = batch->query.sources[k / batch->width];
    ends[count + at++] = batch->proposed[k].target;
  }
  if (status == PS_OK)
    status = ps_blend_score(context, batch->blend, ends, ends + count, count, scores);
  for (int64_t k = 0, at = 0; status == PS_OK && k < places; k++)
    if (isnan(batch->proposed[k].score)) batch->proposed[k].score = scores[at++];
  free(ends);
  free(scores);
  return status;
}

static PsStatus search_batch(const PsContext *context, const Batch *batch, PsLink *links) {
  PS_TRY(ps_tasks_run(context, "searching for links", propose, batch, batch->tasks, 0, NULL));
  PS_TRY(score_missing(context, batch));
#pragma omp parallel for num_threads(ps_team(context, batch->tasks)) schedule(static)
  for (int64_t k = 0; k < batch->query.count; k++) {
    PsBest best = ps_best_begin(links + k * batch->query.top, batch->query.top, -INFINITY);
    const PsLink *proposed = batch->proposed + k * batch->width;
    for (int at = 0; at < batch->width; at++)
      if (proposed[at].score > best.bar) ps_best_offer(&best, proposed[at]);
    ps_best_finish(&best);
  }
  return PS_OK;
}

/* The most links that a source proposes. */
static int width_for(PsShape shape, PsLinkQuery query) {
  if (ps_blend_top_is_exact(query)) return (int)ps_max(1, query.targets.count);
  for (int32_t k = 0; k < query.count; k++)
    if (ps_is_right(shape, query.sources[k])) return ps_shortlist_room(shape, query.top);
  return query.top + (query.top + 1) / 2; /* some extra, as the final scores may change the order */
}

PsStatus ps_blend_top(const PsContext *context, PsBlend blend, PsLinkQuery query, PsLink *links) {
  /* A batch may walk from every vertex, so it must be large enough to repay that. */
  enum { LEAST_PLACES = 1 << 22, PLACES_A_VERTEX = 16 };
  PsShape shape = blend.evidence->shape;
  PsCandidates candidates = {0};
  bool exact = ps_blend_top_is_exact(query);
  Batch batch = {blend, exact ? NULL : &candidates, query, width_for(shape, query)};
  int64_t places = ps_max(LEAST_PLACES, (int64_t)PLACES_A_VERTEX * shape.vertices);
  int64_t size = ps_min(query.count, ps_ceil_div(places, batch.width));
  PsStatus status = exact ? PS_OK : ps_candidates_init(blend.evidence, query.targets, &candidates);
  if (!(batch.proposed = ps_alloc(size * batch.width, sizeof(PsLink)))) status = PS_NO_MEMORY;
  for (int64_t first = 0; status == PS_OK && first < query.count; first += size) {
    batch.query.sources = query.sources + first;
    batch.query.count = (int32_t)ps_min(size, query.count - first);
    batch.tasks = ps_walk_tasks(batch.query.count);
    status = search_batch(context, &batch, links + first * query.top);
  }
  ps_candidates_clear(&candidates);
  free(batch.proposed);
  return status;
}
