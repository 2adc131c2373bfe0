/* The blend: the log-odds that a pair is an edge missing from the graph. It combines evidence from
 * short paths with evidence from embeddings (evidence.h). blend-fit.h fits its weights. */
#pragma once

#include "links/evidence.h"

typedef struct {
  const PsEvidence *evidence;
  const PsLogistic *weights;
} PsBlend;

/* The share of its edges that a graph is taken to lack, and that is hidden to fit the blend. */
#define PS_HIDDEN_SHARE 0.1

/* Log-odds lie within this of 0, so that no probability is 0 or 1. */
enum { PS_MOST_LOG_ODDS = 30 };

/* The vertices that each kind of path puts on a shortlist, for the best `top` links. */
static inline int ps_shortlist_length(int top) { return (int)ps_max(32, 2L * top); }

/* Scores pairs. A pair with a negative end gets NaN. In an undirected graph the order of the ends
 * does not matter. Each pair is scored by a walk from its tail, or else from its end of lower
 * degree. Pairs that start at the same vertex share one walk. */
PsStatus ps_blend_score(const PsContext *context, PsBlend blend, const int32_t *sources,
                        const int32_t *targets, int64_t count, double *log_odds);

/* As ps_links_top, among each source's shortlist, and with the scores of ps_blend_score. */
PsStatus ps_blend_top(const PsContext *context, PsBlend blend, const int32_t *sources,
                      int32_t count, int top, PsLink *links);

/* The number of tasks for so many walks. Each task allocates O(n) memory, so it must have enough
 * walks to repay that. */
static inline int ps_walk_tasks(int64_t walks) {
  enum { LEAST_WALKS = 64, MOST_TASKS = 100 };
  return (int)ps_min(MOST_TASKS, ps_ceil_div(walks, LEAST_WALKS));
}
