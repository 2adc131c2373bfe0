/* Drift: a series that moves gradually. The scan would cut it into a staircase, whose steps mean
 * nothing. There are three signs of it. */
#pragma once

#include "series/segments.h"

/* Whether the periods keep growing less alike with their lag, up to half the longest stretch
 * between the cuts. Edges that last for much of the series count too. */
bool ps_keeps_moving(const PsPath *path, const PsCuts *cuts);

/* Whether the volume differs widely over such a lag, and far less between neighbours. That shows
 * even where distant periods have nothing in common, and so cannot grow less alike. */
bool ps_volume_drifts(const PsPath *path, const PsCuts *cuts);

/* Whether the scan's cuts are gradual. The periods on either side of a cut are projected on the
 * direction of its change. At a true change point they then scatter independently about two means.
 * In a drift they have a trend, or neighbours are alike. `by_volume` checks the periods' volumes in
 * the same way. Cuts of infinite strength did not come from the scan, and only bound the stretches.
 */
PsStatus ps_cuts_are_gradual(const PsPath *path, const PsCuts *cuts, bool by_volume, bool *gradual);
