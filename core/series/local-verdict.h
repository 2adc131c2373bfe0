/* The figures of a sudden shift or an odd period: its effect size, and the vertices and ties behind
 * it. They compare the period with its neighbours (calendar.h). In place of replicates, they have
 * the same contrast in the periods nearby. So no p-value is below one over the number of those. */
#pragma once

#include "compare/anchored.h"
#include "series/calendar.h"

/* `events` and `noise` (edge-noise.h) have an element for each unit. `period` must not be PS_USUAL.
 * The verdict must have been initialised, and have its p-value. */
PsStatus ps_local_verdict(const PsContext *context, const PsStudy *study,
                          const PsCalendar *calendar, const PsEvent *events, const double *noise,
                          int period, PsVerdict *verdict);
