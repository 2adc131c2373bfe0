/* Edges that last from one period to the next.
 *
 * Neighbouring periods are then alike, though nothing changes, and shuffling them finds changes
 * nearly always. The remedy is to take from each period what those before it predict, and to test
 * what is new. The prediction is an autoregression. It is fitted to the variogram, the typical
 * squared distance between periods at each lag, which a few changes do not move. */
#pragma once

#include "compare/scan.h"
#include "units/selection.h"

/* Whether, between the cuts, neighbouring periods are more alike than others. */
PsStatus ps_edges_last(PsGram gram, const PsCuts *cuts, uint64_t seed, bool *last);

/* The longest lag that the autoregression is fitted to. */
int ps_lasting_horizon(int periods);

/* Makes the filter that leaves what is new in each period, and keeps a constant as it is. It has no
 * taps if the steps between periods are too uneven to fit one. Free the taps. `outlasts` is set if
 * the variogram still rises at the horizon, so that the filter may not be enough. */
PsStatus ps_lasting_filter(PsGram gram, PsFilter *filter, bool *outlasts);

/* The inner products of the filtered periods. Clear them, whatever the status. */
PsStatus ps_gram_filter(PsGram gram, PsFilter filter, PsGram *filtered);
