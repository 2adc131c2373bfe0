/* For C hosts that hold an igraph_t of the same libigraph. These calls leave igraph's handlers,
 * attribute table and generator as they found them. libigraph is not thread-safe, so no other
 * thread of the host may be inside it while they run. */
#pragma once

#include "predsub-result.h"

#include <igraph.h>

G_BEGIN_DECLS

/**
 * predsub_graph_new_from_igraph:
 * @graph: the graph to copy
 * @weights: the name of a numeric edge attribute, or %NULL for no weights
 * @directed: whether to keep the directions of the arcs. If it is set, @graph must be directed.
 * @error: where to report a failure
 *
 * Copies an igraph graph. The vertices take their names from the attribute "name", if the host uses
 * igraph's C attribute table and the graph has that attribute. Otherwise they are named by their
 * numbers.
 *
 * Returns: (transfer full): a new graph, or %NULL on failure
 */
PREDSUB_API PredsubGraph *predsub_graph_new_from_igraph(const igraph_t *graph, const char *weights,
                                                        gboolean directed, GError **error);

/**
 * predsub_result_to_igraph:
 * @self: a result with a table of vertices
 * @graph: a graph that was made with igraph's C attribute table
 * @error: where to report a failure
 *
 * Sets each column of the result's table as a vertex attribute of @graph. A matrix "x" gives the
 * attributes x1, x2 and so on. Vertices are matched by name. Those that the result lacks get NaN,
 * or 0 or empty text in a column that does not hold doubles.
 *
 * Returns: whether the attributes were set
 */
PREDSUB_API gboolean predsub_result_to_igraph(PredsubResult *self, igraph_t *graph, GError **error);

G_END_DECLS
