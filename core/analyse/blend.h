/* The blend: the log-odds that a pair is an edge which the graph lacks, from near and far evidence
 * together. blend-fit.h fits its weights. */
#pragma once

#include "analyse/evidence.h"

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

/* Scores pairs. One with a negative end gets NaN. Without directions, the order of the ends does
 * not matter. It costs one walk for each vertex that is the lesser end of some pair. */
PsStatus ps_blend_score(const PsContext *context, PsBlend blend, const int32_t *sources,
                        const int32_t *targets, int64_t count, double *log_odds);

/* As ps_links_top, among each source's shortlist, and with the scores of ps_blend_score. */
PsStatus ps_blend_top(const PsContext *context, PsBlend blend, const int32_t *sources,
                      int32_t count, int top, PsLink *links);

/* Cuts so many walks in tasks, each of which is worth making room for. */
static inline int ps_walk_tasks(int64_t walks) {
  enum { LEAST_WALKS = 64, MOST_TASKS = 100 };
  return (int)ps_min(MOST_TASKS, ps_ceil_div(walks, LEAST_WALKS));
}
