/* Communities, followed through a series under lasting numbers.
 *
 * First the series is cut into epochs, each with one division (epochs.h), and their groups are
 * numbered (numbering.h). Then each vertex finds its own path through those groups (paths.h). What
 * became of the groups is read from the paths (group-events.h). */
#pragma once

#include "follow/group-events.h"

typedef struct {
  /* Groups are numbered in the order in which they appear, and then by falling size. A vertex has
   * none outside its span. */
  PsLabels labels;
  int32_t fewest, most; /* groups in a period */
  PsGroupEvent *events;
  int64_t event_count;
} PsMembership;

/* Clear the membership, whatever the status. */
PsStatus ps_follow_groups(const PsContext *context, const PsTimelines *lines, const PsSpan *spans,
                          uint64_t seed, PsMembership *membership);
void ps_membership_clear(PsMembership *membership);
