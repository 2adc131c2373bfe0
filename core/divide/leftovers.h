/* The vertices that get no group. */
#pragma once

#include "divide/subject.h"

#include "analyse/apart.h"

/* Sets the mark of each such vertex to PS_NO_GROUP, and of the others to 0. They are the isolated
 * ones, and those of small components (see apart.h) that are no communities. A small component is
 * one if it has a cycle, or if the graph has far more of them than its degrees would give by
 * chance. With `all_small`, none is. */
PsStatus ps_mark_leftovers(const PsSubject *subject, bool all_small, int32_t *marks,
                           PsApart *apart);
