#include "links/blend.h"

#include "base/sort.h"
#include "base/tasks.h"

#include <stdlib.h>

/* Corrects the fitted log-odds. In the regression, edges that are truly missing from the graph were
 * labelled as non-edges. Suppose that their share is s, the same as the share that was hidden. Then
 * a pair is one of them with probability (fitted odds) / (1 - s). That formula can exceed 1, so it
 * is used only up to `most`. Beyond that, the result rises one for one with the fitted log-odds. */
static double allow_for_missing(double fitted) {
  const double most = 0.75;
  double log_chance = fitted - log(1 - PS_HIDDEN_SHARE);
  return log_chance - log1p(-(log_chance < log(most) ? exp(log_chance) : most));
}

double ps_blend_log_odds(PsBlend blend, const PsWalk *walk, int32_t target) {
  float signals[PS_SIGNALS];
  if (target == walk->source) return -PS_MOST_LOG_ODDS;
  ps_evidence_signals(blend.evidence, walk, target, signals);
  double odds = allow_for_missing(ps_logistic_log_odds(blend.regression, signals));
  return odds < -PS_MOST_LOG_ODDS  ? -PS_MOST_LOG_ODDS
         : odds > PS_MOST_LOG_ODDS ? PS_MOST_LOG_ODDS
                                   : odds;
}

int32_t ps_blend_start(const PsEvidence *evidence, int32_t source, int32_t target) {
  const PsGraph *graph = &evidence->graph;
  if (source < 0 || target < 0) return -1;
  if (evidence->shape.kind == PS_RECTANGULAR) return source < target ? source : target;
  int64_t lead = ps_graph_length(graph, source) - ps_graph_length(graph, target);
  return graph->directed || lead < 0 || (lead == 0 && source < target) ? source : target;
}

typedef struct {
  PsBlend blend;
  int tasks;
  int64_t count;
  const int32_t *starts; /* of the pairs */
  const int32_t *others; /* their other ends */
  const int32_t *order;  /* by their starts */
  double *log_odds;
} Job;

static PsStatus score_some(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  const PsEvidence *evidence = job->blend.evidence;
  PsWalk walk;
  PsStatus status = ps_walk_init(&walk, evidence->shape.vertices);
  int64_t first = job->count * index / job->tasks, end = job->count * (index + 1) / job->tasks;
  for (int64_t k = first; status == PS_OK && k < end; k++) {
    int32_t pair = job->order[k];
    if (k == first || job->starts[pair] != walk.source)
      ps_walk_from(&evidence->paths, job->starts[pair], &walk);
    if (k % 1024 == 0) status = ps_progress(context, NULL, -1);
    if (k + PS_PAIRS_AHEAD < end)
      ps_evidence_prefetch(evidence, job->others[job->order[k + PS_PAIRS_AHEAD]]);
    job->log_odds[pair] = ps_blend_log_odds(job->blend, &walk, job->others[pair]);
  }
  ps_walk_clear(&walk);
  return status;
}

PsStatus ps_blend_score(const PsContext *context, PsBlend blend, const int32_t *sources,
                        const int32_t *targets, int64_t count, double *log_odds) {
  if (count > INT32_MAX) return PS_TOO_LARGE;
  int32_t *starts = ps_alloc(2 * count, sizeof(int32_t));
  if (!starts) return PS_NO_MEMORY;
  int32_t *others = starts + count;
  int64_t scored = 0;
  for (int64_t k = 0; k < count; k++) {
    starts[k] = ps_blend_start(blend.evidence, sources[k], targets[k]);
    others[k] = starts[k] == sources[k] ? targets[k] : sources[k];
    scored += starts[k] >= 0;
    log_odds[k] = NAN;
  }
  int32_t *order = ps_order_by_key(starts, count, blend.evidence->shape.vertices);
  Job job = {blend, ps_walk_tasks(scored), scored, starts, others, order, log_odds};
  PsStatus status =
      order ? ps_tasks_run(context, "scoring pairs", score_some, &job, job.tasks, 0, NULL)
            : PS_NO_MEMORY;
  free(order);
  free(starts);
  return status;
}
