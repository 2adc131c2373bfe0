/* Which column of an edge list holds its weights. */
#pragma once

#include "extras.h"

/* Finds the weights for --weighted, where neither a plain title nor --columns has. */
gboolean weights_choose(const Extras *table, GError **error);

/* Decides whether to read a column of weights although --weighted was not given. A weight of 0
 * still matters then, as it says that there is no edge. But a rating or an untitled number may be 0
 * on a true edge. So a column that is not titled as weights is read only in a list of all pairs, or
 * in a long list of fractions that are mostly 0. `chosen` says that --columns named the column.
 *
 * Also tells the user if weights are being ignored. */
void weights_choose_zeros(const Extras *table, gboolean chosen);
