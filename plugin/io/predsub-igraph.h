/* For C hosts that hold an igraph_t of the same libigraph. These calls leave igraph's handlers,
 * attribute table and generator as they found them. libigraph is not thread-safe, so no other
 * thread of the host may be inside it while they run. */
#pragma once

#include "predsub-result.h"

#include <igraph.h>

G_BEGIN_DECLS

/* Copies a graph. Its vertices take their names from the attribute "name", if the host uses
 * igraph's C attribute table and has one. `weights` names a numeric edge attribute, or is NULL.
 * Arcs count as edges unless `directed` is set. */
PREDSUB_API PredsubGraph *predsub_graph_new_from_igraph(const igraph_t *graph, const char *weights,
                                                        gboolean directed, GError **error);

/* Sets each column of the result's table as a vertex attribute of `graph`: x1, x2 and so on. The
 * host must use igraph's C attribute table, and vertices are matched by name; those that the result
 * lacks get NaN. */
PREDSUB_API gboolean predsub_result_to_igraph(PredsubResult *self, igraph_t *graph, GError **error);

G_END_DECLS
