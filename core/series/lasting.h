/* Edges that last from one period to the next.
 *
 * Such edges make neighbouring periods alike, even when the process does not change. A test that
 * permutes the periods then nearly always reports a change. The remedy is to subtract from each
 * period what the earlier ones predict, and to test the residuals. The prediction is an
 * autoregression. It is fitted to the variogram: the typical squared distance between periods at
 * each lag. A few real changes hardly affect the variogram. */
#pragma once

#include "series/scan.h"
#include "units/selection.h"

/* A permutation test of whether, within the stretches between the cuts, neighbouring periods are
 * more alike than other pairs. */
PsStatus ps_edges_last(PsGram gram, const PsCuts *cuts, uint64_t seed, bool *last);

/* The longest lag that the autoregression is fitted to. */
int ps_lasting_horizon(int periods);

/* Makes the filter that replaces each period with its residual from the autoregression. It is
 * scaled so that a constant series is unchanged. The filter has no taps if the distances between
 * consecutive periods vary too much to fit one. Free the taps. `outlasts` is set if the variogram
 * still rises at the longest lag, so that the filter may not remove all the dependence. */
PsStatus ps_lasting_filter(PsGram gram, PsFilter *filter, bool *outlasts);

/* The inner products of the filtered periods. Clear them, whatever the status. */
PsStatus ps_gram_filter(PsGram gram, PsFilter filter, PsGram *filtered);
