/* Which columns of an edge list hold the ends.
 *
 * Ends share names. A time or a row's id does not come again as a vertex, and a relation or a layer
 * has few values. The first two columns stand unless one of them is such a thing and another pair
 * fits clearly better. */
#pragma once

#include "layout.h"
#include "survey.h"

/* Sets the ends that titles and --columns leave open, and the layer if one shows. `chosen` has the
 * columns that --columns gave. */
gboolean ends_choose(Layout *layout, const Survey *survey, const int chosen[ROLES],
                     const ReadOptions *options, GError **error);

/* Splits Cytoscape's name of an edge, "a (pp) b". */
gboolean ends_split(Field joined, Field *source, Field *target);
