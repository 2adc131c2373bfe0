/* How much of a change of the whole network is only vertices arriving and departing. */
#pragma once

#include "follow/presence.h"
#include "units/basis.h"

/* The periods before a change run from `first` up to `cut`, and those after it up to `end`. */
typedef struct {
  int first, cut, end;
} PsStretch;

/* The share, from 0 to 1, of the squared shift in the mean positions that goes when the vertices
 * which arrive or depart within the stretch are left out. Each square is estimated as the product
 * of the shifts in the odd and in the even periods, so that noise does not add to it. */
PsStatus ps_turnover_share(const PsContext *context, PsPeriods periods, const PsBasis *basis,
                           const PsSpan *spans, PsStretch stretch, double *share);
