#include "links/blend.h"

#include "base/sort.h"
#include "base/tasks.h"

#include <stdlib.h>

enum { AHEAD = 6 }; /* how many pairs ahead to prefetch */

/* Corrects the fitted log-odds. In the regression, edges that are truly missing from the graph were
 * labelled as non-edges. Suppose that their share is s, the same as the share that was hidden. Then
 * a pair is one of them with probability (fitted odds) / (1 - s). That formula can exceed 1, so it
 * is used only up to `most`. Beyond that, the result rises one for one with the fitted log-odds. */
static double allow_for_missing(double fitted) {
  const double most = 0.75;
  double log_chance = fitted - log(1 - PS_HIDDEN_SHARE);
  return log_chance - log1p(-(log_chance < log(most) ? exp(log_chance) : most));
}

static double log_odds_of(PsBlend blend, const PsWalk *walk, int32_t target) {
  float signals[PS_SIGNALS];
  if (target == walk->source) return -PS_MOST_LOG_ODDS;
  ps_evidence_signals(blend.evidence, walk, target, signals);
  double odds = allow_for_missing(ps_logistic_log_odds(blend.weights, signals));
  return odds < -PS_MOST_LOG_ODDS  ? -PS_MOST_LOG_ODDS
         : odds > PS_MOST_LOG_ODDS ? PS_MOST_LOG_ODDS
                                   : odds;
}

/* The end of a pair to walk from: the tail of an arc, or else the end of lower degree. A walk from
 * there is shorter, and loses fewer paths to the limits at hubs (walk.h). */
static int32_t start_of(const PsEvidence *evidence, int32_t source, int32_t target) {
  const PsGraph *graph = &evidence->graph;
  if (source < 0 || target < 0) return -1;
  int64_t lead = ps_graph_length(graph, source) - ps_graph_length(graph, target);
  return graph->directed || lead < 0 || (lead == 0 && source < target) ? source : target;
}

typedef struct {
  PsBlend blend;
  int tasks;
  int64_t count;
  const int32_t *starts; /* of the pairs, or the sources */
  /* For pairs: */
  const int32_t *others; /* their other ends */
  const int32_t *order;  /* by their starts */
  double *log_odds;
  /* For sources: */
  int kept;
  PsLink *links;
} Job;

static PsStatus score_some(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  const PsEvidence *evidence = job->blend.evidence;
  PsWalk walk;
  PsStatus status = ps_walk_init(&walk, evidence->shape.vertices);
  int64_t first = job->count * index / job->tasks, end = job->count * (index + 1) / job->tasks;
  for (int64_t k = first; status == PS_OK && k < end; k++) {
    int32_t pair = job->order[k];
    if (k == first || job->starts[pair] != walk.source) {
      ps_walk_from(&evidence->paths, job->starts[pair], &walk);
      status = k % 64 == 0 ? ps_progress(context, NULL, -1) : PS_OK;
    }
    if (k + AHEAD < end) ps_evidence_prefetch(evidence, job->others[job->order[k + AHEAD]]);
    job->log_odds[pair] = log_odds_of(job->blend, &walk, job->others[pair]);
  }
  ps_walk_clear(&walk);
  return status;
}

/* Scores the pairs whose start is not negative, and leaves the others' log-odds. */
static PsStatus score_from_starts(const PsContext *context, Job job) {
  int32_t *order = ps_order_by_key(job.starts, job.count, job.blend.evidence->shape.vertices);
  if (!order) return PS_NO_MEMORY;
  while (job.count > 0 && job.starts[order[job.count - 1]] < 0) job.count--;
  job.order = order;
  job.tasks = ps_walk_tasks(job.count);
  PsStatus status = ps_tasks_run(context, "scoring pairs", score_some, &job, job.tasks, 0, NULL);
  free(order);
  return status;
}

PsStatus ps_blend_score(const PsContext *context, PsBlend blend, const int32_t *sources,
                        const int32_t *targets, int64_t count, double *log_odds) {
  int32_t *starts = count <= INT32_MAX ? ps_alloc(2 * count, sizeof(int32_t)) : NULL;
  if (!starts) return PS_NO_MEMORY;
  int32_t *others = starts + count;
  for (int64_t k = 0; k < count; k++) {
    starts[k] = start_of(blend.evidence, sources[k], targets[k]);
    others[k] = starts[k] == sources[k] ? targets[k] : sources[k];
    log_odds[k] = NAN;
  }
  PsStatus status =
      score_from_starts(context, (Job){blend, 0, count, starts, others, NULL, log_odds});
  free(starts);
  return status;
}

/* Keeps the best of each source's shortlist, as a walk from the source scores them. */
static PsStatus search_some(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  const PsEvidence *evidence = job->blend.evidence;
  int length = ps_shortlist_length(job->kept);
  PsWalk walk;
  PsStatus status = ps_walk_init(&walk, evidence->shape.vertices);
  PsLink *list = ps_alloc(ps_shortlist_room(length), sizeof(PsLink));
  if (!list) status = PS_NO_MEMORY;
  int64_t end = job->count * (index + 1) / job->tasks;
  for (int64_t k = job->count * index / job->tasks; status == PS_OK && k < end; k++) {
    ps_walk_from(&evidence->paths, job->starts[k], &walk);
    int count = ps_evidence_shortlist(evidence, &walk, length, list);
    PsBest best = ps_best_begin(job->links + k * job->kept, job->kept, -INFINITY);
    for (int at = -AHEAD; at < count; at++) {
      if (at + AHEAD < count) ps_evidence_prefetch(evidence, list[at + AHEAD].target);
      double score = at < 0 ? -INFINITY : log_odds_of(job->blend, &walk, list[at].target);
      if (score > best.bar) ps_best_offer(&best, (PsLink){list[at].target, score});
    }
    ps_best_finish(&best);
    if (k % 256 == 0) status = ps_progress(context, NULL, -1);
  }
  ps_walk_clear(&walk);
  free(list);
  return status;
}

/* The search scored each link by a walk from its source. Where start_of chooses the other end, this
 * scores the link again from there, so that it agrees with ps_blend_score. */
static PsStatus rescore(const PsContext *context, const Job *search) {
  int64_t count = search->count * search->kept;
  int32_t *starts = count <= INT32_MAX ? ps_alloc(2 * count, sizeof(int32_t)) : NULL;
  double *log_odds = ps_alloc(count, sizeof(double));
  PsStatus status = starts && log_odds ? PS_OK : PS_NO_MEMORY;
  for (int64_t k = 0; status == PS_OK && k < count; k++) {
    int32_t source = starts[count + k] = search->starts[k / search->kept];
    int32_t start = start_of(search->blend.evidence, source, search->links[k].target);
    starts[k] = start == source ? -1 : start;
    log_odds[k] = search->links[k].score;
  }
  if (status == PS_OK)
    status = score_from_starts(
        context, (Job){search->blend, 0, count, starts, starts + count, NULL, log_odds});
  for (int64_t k = 0; status == PS_OK && k < count; k++) search->links[k].score = log_odds[k];
  free(starts);
  free(log_odds);
  return status;
}

PsStatus ps_blend_top(const PsContext *context, PsBlend blend, const int32_t *sources,
                      int32_t count, int top, PsLink *links) {
  /* Keep some extra links, because rescoring may change the order. */
  int kept = top + (top + 1) / 2;
  Job job = {blend,        ps_walk_tasks(count),
             count,        sources,
             .kept = kept, .links = ps_alloc((int64_t)count * kept, sizeof(PsLink))};
  PsStatus status = job.links ? ps_tasks_run(context, "searching for links", search_some, &job,
                                             job.tasks, 0, NULL)
                              : PS_NO_MEMORY;
  if (status == PS_OK) status = rescore(context, &job);
  if (status == PS_OK) {
#pragma omp parallel for num_threads(ps_team(context, job.tasks)) schedule(static)
    for (int64_t k = 0; k < count; k++) {
      qsort(job.links + k * kept, (size_t)kept, sizeof(PsLink), ps_links_by_score);
      memcpy(links + k * top, job.links + k * kept, (size_t)top * sizeof(PsLink));
    }
  }
  free(job.links);
  return status;
}
