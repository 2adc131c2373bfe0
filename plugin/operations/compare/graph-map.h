/* Where the graphs of a comparison lie: their distances, their nearest neighbours, and their
 * coordinates. */
#pragma once

#include "design.h"

void graph_map_add_options(PredsubOperationClass *klass);

/* Sets "graphs" in the summary, and "distances" if the graphs are few. With --out-graphs it adds
 * the same as the table "graphs". */
gboolean graph_map_report(const Collection *collection, const Design *design, PredsubResult *result,
                          GError **error);
