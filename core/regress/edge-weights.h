/* The edges of whole graphs as a collection of units. It has a row for each pair of vertices that
 * some graph joins. A term is a single number: the pair's weight in one graph. */
#pragma once

#include "units/graph-units.h"

/* Sets `units` to NULL if there are more than `most` pairs. Its products take no matrix X. Borrows
 * the graphs. Free `*units`, whatever the status. */
PsStatus ps_edge_weight_units(const PsContext *context, PsShape shape, const PsPlacedGraph *graphs,
                              int count, int64_t most, PsUnits **units);

/* The two shared rows of each pair, the lower first. */
const int32_t *ps_edge_weight_ends(const PsUnits *units);
