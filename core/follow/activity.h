/* How active each row is in each period, beside its own average.
 *
 * If nobody moves, the weight between rows i and j in period t has the mean a(i,t) a(j,t) B(i,j),
 * for activities a and the mean graph B. The activity is 0 where a vertex is absent. It is not just
 * the strength, which also falls when a vertex's partners are absent. So it is found by iterative
 * proportional fitting: each row's strength is divided by the mean activity of its partners. */
#pragma once

#include "follow/timelines.h"

/* Sets `lines->activity`: for each row, a 0 and then the running sums over the periods. */
PsStatus ps_fit_activity(const PsContext *context, PsTimelines *lines);
