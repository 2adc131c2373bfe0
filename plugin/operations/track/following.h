/* Who changed when: the moves of single vertices, and the membership of communities. */
#pragma once

#include "follow/membership.h"
#include "follow/moves.h"
#include "track.h"

#define MOVES_TABLE                                                                                \
  { "moves", "When each vertex changed its partners, the clearest move first", "moves" }
#define MEMBERSHIP_TABLES                                                                          \
  {"membership", "Each vertex's community in each period, under lasting numbers", "membership"}, { \
    "events", "The communities that split, merged, were born, died or gained members",             \
        "membership"                                                                               \
  }

void following_add_options(PredsubOperationClass *klass);

/* Finds both, and reports them. In a large series, each is skipped unless it was asked for. */
gboolean track_follow(const Track *track, const PsSpan *spans, PredsubResult *result,
                      GError **error);

/* The table "moves", and its part of the summary. */
gboolean report_moves(const Track *track, const PsMoves *found, PredsubResult *result,
                      GError **error);

/* The tables "membership" and "events", and their part of the summary. */
gboolean report_membership(const Track *track, const PsSpan *spans, const PsMembership *membership,
                           PredsubResult *result, GError **error);
