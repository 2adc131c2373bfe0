/* Which columns of an edge list hold the ends.
 *
 * The two columns of ends usually have many values in common. A column of times or of row ids
 * shares few with them, and a column of relations or layers has few distinct values. The first two
 * columns are taken for the ends, unless one of them looks like such a column and another pair fits
 * clearly better. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Sets the ends that titles and --columns leave open, and the column of layers if there is one.
 * `chosen` has the columns that --columns gave. */
gboolean ends_choose(Layout *layout, const Survey *survey, const int chosen[ROLES],
                     const ReadOptions *options, GError **error);

/* Splits Cytoscape's name of an edge, "a (pp) b". */
gboolean ends_split(Field joined, Field *source, Field *target);
