/* Checks of the time stamps for dependence between units: edges that were sent together, and events
 * that come in bursts. Both report only dependence that would invalidate the test. A bundle or a
 * burst that is split between the two graphs at random does no harm, and is not reported. */
#pragma once

#include "units/history.h"

/* Detects edges that were sent together, such as the copies of one e-mail. Each event must hold the
 * edges with one source and one time, and the events must be sorted by source and then by time.
 * Returns the share of the edges whose event has other edges too. It returns 0 unless such
 * simultaneous pairs far outnumber two controls: pairs with one source that are one clock tick
 * apart, and simultaneous pairs with an edge from each graph. */
double ps_share_sent_together(const PsHistory *history);

typedef struct {
  double length; /* of the periods that should be exchanged instead; 0 if there are no bursts */
  double excess; /* a vertex's variance in such periods, over that of independent units */
} PsBursts;

enum { PS_FOUR_WEEKS = 4 * PS_WEEK };

/* Looks for bursts that outlast units of this length, or single events. It tries hours, days, weeks
 * and four weeks. The events must have times. */
PsStatus ps_bursts_find(const PsHistory *history, double length, PsBursts *bursts);
