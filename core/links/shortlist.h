/* The few missing edges of a source that are worth scoring by the blend: the best by each kind of
 * path, and some of the largest hubs. */
#pragma once

#include "links/evidence.h"

/* The targets that shortlists are drawn from. */
typedef struct {
  const PsEvidence *evidence;
  uint8_t *allowed; /* for each vertex */
  int32_t *hubs;    /* the targets by falling degree; in a two-mode graph, the left ones first */
  PsTargets targets;
} PsCandidates;

/* Borrows the evidence and the targets. Clear the candidates, whatever the status. */
PsStatus ps_candidates_init(const PsEvidence *evidence, PsTargets targets,
                            PsCandidates *candidates);
void ps_candidates_clear(PsCandidates *candidates);

static inline bool ps_may_link(const PsCandidates *candidates, int32_t source, int32_t target) {
  PsShape shape = candidates->evidence->shape;
  return candidates->allowed[target] && target != source &&
         (shape.kind != PS_RECTANGULAR || ps_is_right(shape, source) != ps_is_right(shape, target));
}

/* The longest that a shortlist for the best `top` links can be. */
int ps_shortlist_room(PsShape shape, int top);

/* Lists them for a walk's source, and marks them in the walk. Returns their number, which is at
 * least `top` if the source has so many missing edges. */
int ps_shortlist(const PsCandidates *candidates, PsWalk *walk, int top, PsLink *list);
