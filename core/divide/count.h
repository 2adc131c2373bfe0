/* A division into a given number of groups. */
#pragma once

#include "divide/draft.h"

/* Fills an empty draft. It tries the spectral search, and merging the groups of a multilevel one,
 * and keeps the likelier. `marks` are those of ps_mark_apart; the groups of the vertices that stand
 * apart are not counted. */
PsStatus ps_divide_by_count(PsSubject *subject, const int32_t *marks, int32_t groups,
                            PsDraft *draft);
