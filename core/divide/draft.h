/* A division while it is being chosen. Every vertex has a group, even an isolated one. */
#pragma once

#include "divide/confidence.h"
#include "divide/division.h"
#include "divide/ladder.h"

#include <math.h>
#include <stdlib.h>

/* Two divisions whose adjusted Rand index is this high count as one. */
static const double PS_SAME_DIVISION = 0.95;

/* The label cost of a division that two seeds found, which is itself evidence of structure. */
static const double PS_STABLE_LABEL_COST = 0.75;

enum {
  PS_FEW_GROUPS = 16,         /* up to which the spectral search is worth its time */
  PS_SMALL_ENTRIES = 1 << 17, /* up to which a ladder is built with care */
  PS_QUICK_ENTRIES = 1 << 19, /* a larger network is fitted only if it shows little structure */
};

static inline bool ps_subject_is_small(const PsSubject *subject) {
  return subject->network.entries <= PS_SMALL_ENTRIES;
}

typedef struct {
  PsGrouping grouping; /* numbered as ps_renumber does */
  double resolution;   /* NaN if the block model decided */
  PsBasis basis;
  PsSketch sketch;    /* from the search that gave the grouping, or one that was near it */
  PsRivals rivals;    /* cleared if they have not been found for this grouping */
  double *confidence; /* of the block model, if that gave the grouping; otherwise NULL */
  bool general, capped;
  /* The levels: a ladder, the rung that is the grouping, and for each rung how well another seed
   * agreed. The ladder has no rungs if there is only the one level. */
  PsLadder ladder;
  int rung;
  double agreements[PS_MOST_RUNGS];
} PsDraft;

static inline void ps_draft_clear(PsDraft *draft) {
  free(draft->grouping.labels);
  ps_sketch_clear(&draft->sketch);
  ps_rivals_clear(&draft->rivals);
  free(draft->confidence);
  ps_ladder_clear(&draft->ladder);
  *draft = (PsDraft){0};
}

/* Improves the grouping by a search at a resolution. */
static inline PsStatus ps_draft_search(PsSubject *subject, PsDraft *draft, double resolution) {
  ps_sketch_clear(&draft->sketch);
  ps_rivals_clear(&draft->rivals);
  draft->resolution = resolution;
  return ps_subject_search(subject, resolution, &draft->grouping, &draft->sketch);
}

static inline PsStatus ps_draft_find_rivals(PsSubject *subject, PsDraft *draft) {
  bool modelled = draft->basis == PS_BY_PLATEAU || draft->basis == PS_BY_MODEL;
  return draft->rivals.steadiness ? PS_OK
                                  : ps_rivals_find(subject, &draft->sketch, draft->grouping,
                                                   draft->resolution, modelled, &draft->rivals);
}

/* How stable a rung is, from 0 to 1: the lesser of another seed's agreement with it, and its
 * likeness to the closer of the rungs beside it. */
static inline double ps_draft_stability(const PsDraft *draft, int rung) {
  const PsLadder *ladder = &draft->ladder;
  double finer = rung > 0 ? ps_ladder_likeness(ladder, rung - 1) : 0,
         coarser = rung + 1 < ladder->count ? ps_ladder_likeness(ladder, rung) : 0;
  return fmax(0, fmin(draft->agreements[rung], fmax(finer, coarser)));
}

/* Starts an empty draft from the earlier groups, or from single vertices, and searches at a
 * resolution. */
PsStatus ps_draft_start(PsSubject *subject, const int32_t *earlier, double resolution,
                        PsDraft *draft);

/* The earlier labels as a grouping, in which a vertex without one is alone. */
void ps_start_from(PsSubject *subject, const int32_t *earlier, PsGrouping *grouping);

/* Builds the ladder around the draft's grouping, and a second around another seed's. */
PsStatus ps_draft_build_levels(PsSubject *subject, PsDraft *draft);

/* Builds the ladder again around a grouping that has changed. Each rung takes over the agreement
 * that was measured at the nearest resolution. */
PsStatus ps_draft_rebuild_levels(PsSubject *subject, PsDraft *draft);

void ps_draft_take_rung(PsDraft *draft, int rung);
