/* Vertices that no known label can reach, as their component of the graph has none. What the
 * graph's features say of them is chance. */
#pragma once

#include "label/trials.h"

/* For each vertex of an undirected graph, a bit for each trial that sees no label in its component.
 * NULL without memory. */
uint16_t *ps_find_unreached(const PsContext *context, const PsTrials *trials, const PsGraph *graph);
