/* Where the graphs of a comparison lie: their distances, their nearest neighbours, and coordinates
 * for plotting. */
#pragma once

#include "design.h"

/* Sets "graphs" in the summary, and "distances" if the graphs are few. With --out-graphs it adds
 * the same as the second table. */
gboolean graph_map_report(const Collection *collection, const Design *design, PredsubResult *result,
                          GError **error);
