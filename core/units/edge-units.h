/* The simplest collection: a pair of graphs, with a unit for each edge in which they differ. The
 * unit is that entry of A1 - A2, and its key is ps_pair_key. */
#pragma once

#include "units/pair.h"
#include "units/units.h"

/* Borrows the pair. NULL without memory. */
PsUnits *ps_edge_units(const PsPair *pair);
