/* What times show of dependence: rows that were sent together, and events that come in bursts. Both
 * checks look only at what bears on the test. A bundle or a burst that the two graphs share at
 * random does no harm, and is not reported. */
#pragma once

#include "units/history.h"

/* For events that are the edges with one source and one time, in the order of those two. Returns
 * the share of the edges that have company in theirs. It is 0 unless such company is far more
 * common than at the next tick of the clock, and than across the two graphs. */
double ps_share_sent_together(const PsHistory *history);

typedef struct {
  double length; /* of the periods that should be exchanged instead; 0 if there are no bursts */
  double excess; /* the variance of a vertex's activity in those, over what the units explain */
} PsBursts;

enum { PS_FOUR_WEEKS = 4 * PS_WEEK };

/* Looks for bursts that outlast units of this length, or single events. It tries hours, days, weeks
 * and four weeks. The events must have times. */
PsStatus ps_bursts_find(const PsHistory *history, double length, PsBursts *bursts);
