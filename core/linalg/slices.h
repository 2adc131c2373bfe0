/* A copy of a graph in slices. A slice is four rows of about equal length, with their entries
 * interleaved (SELL-C-sigma: Kreutzer et al. 2014). With short rows of varying length, a plain
 * product spends most of its time on mispredicted loop exits. A product over slices takes less than
 * half as long.
 *
 * Missing rows and entries of a slice are padded with the number of the row after the graph's
 * last. */
#pragma once

#include "graph/graph.h"

/* Clear the slices, whatever the status. */
PsStatus ps_slices_init(PsSlices *slices, const PsContext *context, const PsGraph *graph);
void ps_slices_clear(PsSlices *slices);

/* The first slice of part `part`, when they are cut in `parts` runs of about equal work. */
int64_t ps_slices_split(const PsSlices *slices, int64_t part, int64_t parts);
