/* For C hosts that hold an igraph_t of the same libigraph. These calls leave igraph's handlers,
 * attribute table and generator as they found them. libigraph is not thread-safe, so no other
 * thread of the host may be inside it while they run. */
#pragma once

#include "predsub-reader.h"

#include <igraph.h>

G_BEGIN_DECLS

/**
 * predsub_graph_new_from_igraph:
 * @graph: the graph to copy
 * @weights: the name of a numeric edge attribute, or %NULL for no weights
 * @directed: whether to keep the directions of the arcs. If it is set, @graph must be directed.
 * @error: where to report a failure
 *
 * Copies an igraph graph with all its attributes. The vertices take their names from the attribute
 * "name", if the host uses igraph's C attribute table and the graph has that attribute. Otherwise
 * they are named by their numbers. For times, events or two modes, use predsub_reader_set_igraph().
 *
 * Returns: (transfer full): a new graph, or %NULL on failure
 */
PREDSUB_API PredsubGraph *predsub_graph_new_from_igraph(const igraph_t *graph, const char *weights,
                                                        gboolean directed, GError **error);

/**
 * predsub_reader_set_igraph:
 * @self: a reader that is not running
 * @graph: the graph to copy, with its attributes if the host uses igraph's C attribute table
 * @error: where to report a failure
 *
 * Does as predsub_reader_set_graph() for an igraph graph. All the reader's options then apply, such
 * as "weighted", "columns", "window" and "bipartite".
 *
 * Returns: whether the graph was copied
 */
PREDSUB_API gboolean predsub_reader_set_igraph(PredsubReader *self, const igraph_t *graph,
                                               GError **error);

/**
 * predsub_graph_to_igraph:
 * @self: a graph that holds its edges
 * @graph: an igraph graph that is not initialised; destroy it with igraph_destroy()
 * @error: where to report a failure, after which @graph is still not initialised
 *
 * Makes an igraph graph with the vertices, edges and attributes that predsub_graph_to_tables()
 * gives. The host must use igraph's C attribute table. predsub_result_to_igraph() adds a result.
 *
 * Returns: whether the graph was made
 */
PREDSUB_API gboolean predsub_graph_to_igraph(PredsubGraph *self, igraph_t *graph, GError **error);

/**
 * predsub_result_to_igraph:
 * @self: a result with a table of vertices
 * @graph: a graph that was made with igraph's C attribute table
 * @error: where to report a failure
 *
 * Sets each column of the result's table as a vertex attribute of @graph. A matrix "x" gives the
 * attributes x1, x2 and so on. Vertices are matched by the attribute that named them when they were
 * read. Those that the result lacks get NaN, or 0 or empty text in a column that does not hold
 * doubles.
 *
 * Returns: whether the attributes were set
 */
PREDSUB_API gboolean predsub_result_to_igraph(PredsubResult *self, igraph_t *graph, GError **error);

G_END_DECLS
