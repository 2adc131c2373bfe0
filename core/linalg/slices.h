/* A graph's rows in slices of four of about one length, with their entries interleaved
 * (SELL-C-sigma: Kreutzer et al. 2014). A product over short rows of any length mostly waits on
 * wrongly guessed loop ends; over slices it takes less than half the time.
 *
 * What fills a slice up, be it a row or a target, is the row after the graph's last. */
#pragma once

#include "graph/graph.h"

/* Clear the slices, whatever the status. */
PsStatus ps_slices_init(PsSlices *slices, const PsContext *context, const PsGraph *graph);
void ps_slices_clear(PsSlices *slices);

/* The first slice of part `part`, when they are cut in `parts` runs of about equal work. */
int64_t ps_slices_split(const PsSlices *slices, int64_t part, int64_t parts);
