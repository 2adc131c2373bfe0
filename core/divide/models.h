/* Where the block model has a say in a division. */
#pragma once

#include "divide/draft.h"

/* Merges the groups that the likelihood does not tell apart. Sets `tried` unless they are too many.
 */
PsStatus ps_merge_alike(PsSubject *subject, PsGrouping *grouping, bool *tried);

/* Fits a planted partition, starting from the grouping. It merges in that way, and searches again
 * at the resolution that the rest imply (Newman 2016), until that settles. Sets `resolution` to it,
 * or to 0 if it runs off to ever smaller groups. */
PsStatus ps_fit_planted(PsSubject *subject, PsGrouping *grouping, double *resolution);

/* Merges a grouping's groups down to `wanted`, leaving out those of small components. Sets `done`
 * unless they are too many for that, or too few. */
PsStatus ps_merge_down(PsSubject *subject, const int32_t *marks, int32_t wanted,
                       PsGrouping *grouping, bool *done);

/* Starts a draft from the spectral search of communities.h. Communities are made connected. Each
 * vertex that it leaves out is in the group of its component. */
PsStatus ps_draft_from_spectrum(PsSubject *subject, PsCommunityOptions options, PsDraft *draft);

/* Joins every part of a group but the largest to a group beside it. With `keep_count`, a part that
 * is a whole component stays in its group; otherwise it becomes one. */
PsStatus ps_connect_groups(PsSubject *subject, bool keep_count, PsGrouping *grouping);

/* Whether the first grouping has groups that are tied to others more than to themselves, and
 * describes the graph better than the second. */
PsStatus ps_blocks_win(const PsSubject *subject, PsGrouping blocks, PsGrouping communities,
                       bool *wins);
