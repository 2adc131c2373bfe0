/* Which columns of an edge list hold weights and times, and in what form. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Finds the columns that the options need beside the ends, and forgets those that they do not.
 * `chosen` has the columns that --columns gave. */
gboolean extras_choose(Layout *layout, const Survey *survey, const int chosen[ROLES],
                       const ReadOptions *options, GError **error);
