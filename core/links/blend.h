/* The blend: the log-odds that a pair is an edge missing from the graph. It combines evidence from
 * short paths with evidence from embeddings (evidence.h). blend-fit.h fits it. */
#pragma once

#include "links/evidence.h"

typedef struct {
  const PsEvidence *evidence;
  const PsLogistic *regression;
} PsBlend;

/* The share of its edges that a graph is taken to lack, and that is hidden to fit the blend. */
#define PS_HIDDEN_SHARE 0.1

/* Log-odds lie within this of 0, so that no probability is 0 or 1. */
enum { PS_MOST_LOG_ODDS = 30 };

/* The end of a pair to walk from, or -1 if an end is negative. It is the tail of an arc, the left
 * end in a two-mode graph, or else the end of lower degree, as a walk from there is shorter. */
int32_t ps_blend_start(const PsEvidence *evidence, int32_t source, int32_t target);

/* The score of a pair, as a walk from one of its ends sees it. */
double ps_blend_log_odds(PsBlend blend, const PsWalk *walk, int32_t target);

/* Scores pairs, each by a walk from its start. So in an undirected graph the order of the ends does
 * not matter. Pairs with the same start share one walk. A pair with a negative end gets NaN. */
PsStatus ps_blend_score(const PsContext *context, PsBlend blend, const int32_t *sources,
                        const int32_t *targets, int64_t count, double *log_odds);
