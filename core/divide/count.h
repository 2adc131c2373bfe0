/* A division into a given number of groups. */
#pragma once

#include "divide/draft.h"

/* Fills an empty draft. It tries the spectral search, and merging the groups of a multilevel one,
 * and keeps the likelier. `marks` are those of ps_mark_apart; the groups of the vertices that stand
 * apart are not counted. */
PsStatus ps_divide_by_count(PsSubject *subject, const int32_t *marks, int32_t groups,
                            PsDraft *draft);

/* Shares out the small groups that another seed's grouping does not have. In a sparse graph they
 * are knots of chance edges. */
PsStatus ps_drop_splinters(PsSubject *subject, PsGrouping other, PsGrouping *grouping);

/* Starts a draft from the spectral search for as many communities as the grouping has, if those are
 * at most `most`. The draft has a steadiness only if they were found. */
PsStatus ps_divide_likewise(PsSubject *subject, PsGrouping grouping, int32_t most, PsDraft *draft);
