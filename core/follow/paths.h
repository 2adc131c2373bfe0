/* Each vertex's own path through the groups, given those of the others.
 *
 * Viterbi's algorithm weighs the vertex's ties in each period (census.h) against a cost for each
 * switch. A lone switch costs so much that chance seldom pays for one anywhere in the series. It
 * costs less to enter a group when others do, as at a split. */
#pragma once

#include "follow/census.h"
#include "follow/presence.h"

typedef struct {
  const PsTimelines *lines;
  const PsSpan *spans;
  const int *epochs; /* a number for each period; the affinities hold while it stays the same */
  double unit;       /* see evidence.h */
} PsPathModel;

/* Improves labels that vary by period. A vertex has none outside its span. */
PsStatus ps_settle_paths(const PsContext *context, const PsPathModel *model, PsLabels *labels);
