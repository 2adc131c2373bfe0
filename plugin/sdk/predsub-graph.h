#pragma once

#include "predsub-array.h"

G_BEGIN_DECLS

/**
 * PredsubGraph:
 *
 * A graph without loops or repeated edges, whose vertices have names and may have attributes.
 * Vertices are numbered from 0. Its edges never change, so any number of operations may use it at
 * once.
 */
#define PREDSUB_TYPE_GRAPH (predsub_graph_get_type())
PREDSUB_API G_DECLARE_FINAL_TYPE(PredsubGraph, predsub_graph, PREDSUB, GRAPH, GObject)

/**
 * predsub_graph_new:
 * @vertices: the number of vertices
 * @edges: a matrix of 32-bit integers with a row for each edge. Its two columns are the edge's
 *   ends, counted from 0.
 * @weights: (nullable): a vector of doubles, one for each edge
 * @names: (nullable): text with a name for each vertex; without it the vertices are named by their
 *   numbers
 * @directed: whether each edge is an arc from its first end to its second
 * @error: where to report bad input
 *
 * Makes a graph from a list of edges.
 *
 * Loops and edges of weight 0 are dropped, and repeated edges are merged.
 * predsub_graph_get_notices() tells when that happened.
 *
 * The weights of merged edges are added, with one exception. If at least three quarters of an
 * undirected graph's edges are listed in both directions with equal weights, the list is taken to
 * give each edge twice. An edge that is listed in both directions then weighs the mean of the two.
 *
 * Returns: (transfer full): a new graph, or %NULL on failure
 */
PREDSUB_API PredsubGraph *predsub_graph_new(gint64 vertices, PredsubArray *edges,
                                            PredsubArray *weights, PredsubArray *names,
                                            gboolean directed, GError **error);

/**
 * predsub_graph_new_from_rows:
 * @lengths: a vector of 32-bit integers: the number of entries in each row of a square sparse
 *   matrix
 * @columns: a vector of 32-bit integers: the column of each entry, row after row, counted from 0
 * @weights: (nullable): a vector of doubles: the value of each entry
 * @directed: whether each entry is an arc from its row to its column
 * @error: where to report bad input
 *
 * Makes a graph from its adjacency matrix in compressed sparse row (CSR) form. The vertices are
 * named by their numbers. An undirected graph needs no sorting if its matrix is symmetric, has no
 * diagonal entries, and has ascending columns in each row.
 *
 * Returns: (transfer full): a new graph, or %NULL on failure
 */
PREDSUB_API PredsubGraph *predsub_graph_new_from_rows(PredsubArray *lengths, PredsubArray *columns,
                                                      PredsubArray *weights, gboolean directed,
                                                      GError **error);

/**
 * predsub_graph_new_bipartite:
 * @sides: a boolean for each vertex: whether it is on the right side
 * @edges: as for predsub_graph_new(); each must join the two sides
 * @weights: (nullable): a vector of doubles, one for each edge
 * @names: (nullable): text with a name for each vertex; the two sides may use the same names
 * @error: where to report bad input
 *
 * Makes a two-mode (bipartite) graph. It stands for the rectangular matrix that has a row for each
 * vertex on the left side, and a column for each vertex on the right side.
 *
 * Returns: (transfer full): a new graph, or %NULL on failure
 */
PREDSUB_API PredsubGraph *predsub_graph_new_bipartite(PredsubArray *sides, PredsubArray *edges,
                                                      PredsubArray *weights, PredsubArray *names,
                                                      GError **error);

/**
 * predsub_graph_get_vertex_count:
 * @self: a graph
 *
 * Counts the vertices, including those without edges.
 *
 * Returns: the number of vertices, on both sides of a two-mode graph
 */
PREDSUB_API gint64 predsub_graph_get_vertex_count(PredsubGraph *self);

/**
 * predsub_graph_get_edge_count:
 * @self: a graph
 *
 * Counts the edges, or the arcs of a directed graph. A graph that holds only events, or that was
 * split into layers or periods, has none of its own.
 *
 * Returns: the number of edges
 */
PREDSUB_API gint64 predsub_graph_get_edge_count(PredsubGraph *self);

/**
 * predsub_graph_is_directed:
 * @self: a graph
 *
 * Tells whether the edges have directions.
 *
 * Returns: %TRUE if the graph is directed
 */
PREDSUB_API gboolean predsub_graph_is_directed(PredsubGraph *self);

/**
 * predsub_graph_is_weighted:
 * @self: a graph
 *
 * Tells whether the edges have weights.
 *
 * Returns: %TRUE if the graph is weighted
 */
PREDSUB_API gboolean predsub_graph_is_weighted(PredsubGraph *self);

/**
 * predsub_graph_is_streamed:
 * @self: a graph
 *
 * Tells whether the graph was read with the reader's option "stream". Such a graph leaves its edges
 * on disk, and reads them again whenever they are needed.
 *
 * Returns: %TRUE if the graph is streamed
 */
PREDSUB_API gboolean predsub_graph_is_streamed(PredsubGraph *self);

/**
 * predsub_graph_get_names:
 * @self: a graph
 *
 * Gets the names of the vertices.
 *
 * Returns: (transfer none): text with a name for each vertex, which the graph owns
 */
PREDSUB_API PredsubArray *predsub_graph_get_names(PredsubGraph *self);

/**
 * predsub_graph_get_sides:
 * @self: a graph
 *
 * Gets the side of each vertex of a two-mode graph.
 *
 * Returns: (transfer none) (nullable): booleans that are true for the right side, which the graph
 *   owns; or %NULL if the graph is not two-mode
 */
PREDSUB_API PredsubArray *predsub_graph_get_sides(PredsubGraph *self);

/**
 * predsub_graph_find_vertex:
 * @self: a graph
 * @name: the name to look for
 *
 * Finds a vertex by its name, with a binary search. In a two-mode graph the left side is searched
 * first.
 *
 * Returns: the number of the first vertex with that name, or -1 if there is none
 */
PREDSUB_API gint64 predsub_graph_find_vertex(PredsubGraph *self, const char *name);

/**
 * predsub_graph_list_edges:
 * @self: a graph
 * @weights: (out) (optional) (nullable) (transfer full): where to put a vector with the weight of
 *   each edge, or %NULL if the graph has no weights
 * @error: where to report a failure
 *
 * Lists each edge once, in the form that predsub_graph_new() takes. For a graph that holds only
 * events, the edges are the pairs of vertices that share an event. This fails for a streamed graph,
 * and for one that was split into layers or periods.
 *
 * Returns: (transfer full): a new array of the edges' ends, or %NULL on failure
 */
PREDSUB_API PredsubArray *predsub_graph_list_edges(PredsubGraph *self, PredsubArray **weights,
                                                   GError **error);

/**
 * predsub_graph_get_attributes:
 * @self: a graph
 *
 * Gets the attributes of the vertices: those that were read with the graph, and those that
 * predsub_graph_add_attribute() added.
 *
 * Returns: (transfer none) (element-type PredsubArray): arrays with a row for each vertex, in a
 *   list that the graph owns
 */
PREDSUB_API GPtrArray *predsub_graph_get_attributes(PredsubGraph *self);

/**
 * predsub_graph_get_labels:
 * @self: a graph
 *
 * Gets the labels. These are the attributes that are repeated as columns when a table of results is
 * written.
 *
 * Returns: (transfer none) (element-type PredsubArray): some of the graph's attributes, in a list
 *   that the graph owns
 */
PREDSUB_API GPtrArray *predsub_graph_get_labels(PredsubGraph *self);

/**
 * predsub_graph_add_attribute:
 * @self: a graph that no operation is using
 * @attribute: an array with a row for each vertex; it replaces any other of its name
 * @label: whether it is also a label; see predsub_graph_get_labels()
 * @error: where to report a wrong length
 *
 * Adds an attribute of the vertices. The graph takes a reference to it.
 *
 * Returns: whether it was added
 */
PREDSUB_API gboolean predsub_graph_add_attribute(PredsubGraph *self, PredsubArray *attribute,
                                                 gboolean label, GError **error);

/**
 * predsub_graph_get_notices:
 * @self: a graph
 *
 * Gets the messages that say what was dropped or assumed in making the graph. An operation repeats
 * them among the warnings of its result.
 *
 * Returns: (transfer none) (array zero-terminated=1): the messages, which the graph owns
 */
PREDSUB_API const char *const *predsub_graph_get_notices(PredsubGraph *self);

/**
 * predsub_graph_get_reading:
 * @self: a graph
 *
 * Tells what a reader made the graph from, such as the format, the columns and the rows that were
 * kept. docs/formats.md lists the keys.
 *
 * Returns: (transfer none) (nullable): a dictionary that the graph owns, or %NULL if no reader made
 *   the graph
 */
PREDSUB_API GVariant *predsub_graph_get_reading(PredsubGraph *self);

/**
 * predsub_graph_set_title:
 * @self: a graph that no operation is using
 * @title: (nullable): what to call it in a list of graphs, such as the path of its file
 *
 * Sets the name by which results and messages refer to the graph. The text is copied, and %NULL
 * removes the title.
 */
PREDSUB_API void predsub_graph_set_title(PredsubGraph *self, const char *title);

/**
 * predsub_graph_with_title:
 * @self: a graph
 * @title: (nullable): as for predsub_graph_set_title()
 *
 * Makes a graph that is the same but for its title. The two share their edges, and @self does not
 * change. So this is how to title a graph that others may be using, or that is twice in one list.
 *
 * Returns: (transfer full): a new graph
 */
PREDSUB_API PredsubGraph *predsub_graph_with_title(PredsubGraph *self, const char *title);

/**
 * predsub_graph_get_title:
 * @self: a graph
 *
 * Gets the title that predsub_graph_set_title() set.
 *
 * Returns: (nullable): the title, which the graph owns; or %NULL if it has none
 */
PREDSUB_API const char *predsub_graph_get_title(PredsubGraph *self);

/**
 * PredsubAdjacency: (skip)
 * @vertices: the number of vertices, n
 * @directed: if set, there are 2n rows. An arc from i to j appears as n + j in row i, and as i in
 *   row n + j.
 * @offsets: where each row starts in @targets, followed by the end of the last row
 * @targets: the rows of the neighbours, ascending in each row
 * @weights: the weight of each entry of @targets, or %NULL
 * @vertex_of: for each row, the number of its vertex
 * @row_of: for each vertex, its row
 * @passes: for a streamed graph, the passes over the input that reading took. Its rows here are
 *   empty.
 * @left: in a two-mode graph, the number of rows on the left side. They come before those of the
 *   right.
 *
 * A graph's adjacency lists in compressed sparse row form, for operations.
 *
 * Rows are sorted by the vertices' names: whole numbers by value, then the other names by their
 * bytes. So no result depends on the order of the input.
 */
typedef struct {
  gint32 vertices;
  gboolean directed;
  const gint64 *offsets;
  const gint32 *targets;
  const double *weights;
  const gint32 *vertex_of;
  const gint32 *row_of;
  gint passes;
  gint32 left;
} PredsubAdjacency;

/**
 * predsub_graph_get_adjacency: (skip)
 * @self: a graph
 *
 * Gets the adjacency lists, without a copy.
 *
 * Returns: the lists, which the graph owns
 */
PREDSUB_API const PredsubAdjacency *predsub_graph_get_adjacency(PredsubGraph *self);

/**
 * PredsubEvents: (skip)
 * @count: the number of events
 * @starts: where each event starts in @members, followed by the end of the last event
 * @members: the vertices of the events, as rows of the #PredsubAdjacency that are less than n
 * @as_edges: if set, an event's members are the ends of its edges, two by two. Otherwise the event
 *   joins every pair of its members.
 * @weights: a weight for each edge, or %NULL
 * @times: a time for each event, in seconds, or %NULL
 * @assumed_unit: if the input showed no unit of time, the length in seconds of the unit that was
 *   assumed; otherwise 0
 * @declared: whether the input said which rows make an event. If not, an event is the edges that
 *   share a source and a time, and the events are in the order of those two.
 * @only: whether the graph holds only the events. Their pairs were then not formed, and its
 *   adjacency is empty.
 *
 * The events that a graph was read from. An event, such as a meeting or a message to several
 * people, makes several edges at once. The reader's option "unit" decides whether they are kept.
 */
typedef struct {
  gint64 count;
  const gint64 *starts;
  const gint32 *members;
  gboolean as_edges;
  const double *weights;
  const double *times;
  double assumed_unit;
  gboolean declared;
  gboolean only;
} PredsubEvents;

/**
 * predsub_graph_get_events: (skip)
 * @self: a graph
 *
 * Gets the events that the graph was read from.
 *
 * Returns: the events, which the graph owns; or %NULL if it kept none
 */
PREDSUB_API const PredsubEvents *predsub_graph_get_events(PredsubGraph *self);

/**
 * PredsubPart: (skip)
 * @title: the name of the layer, or the start of the period
 * @vertices: the number of vertices in the part
 * @rows: for each of those, its row in the whole graph; %NULL if the part has all the vertices
 * @offsets: as in #PredsubAdjacency
 * @targets: as in #PredsubAdjacency
 * @weights: as in #PredsubAdjacency
 * @graph: a graph with vertices of its own, such as one of several in a GraphML file; or %NULL. If
 *   it is set, it replaces the five fields above.
 *
 * A layer or a period of a graph that was read with the option "split".
 */
typedef struct {
  const char *title;
  gint32 vertices;
  const gint32 *rows;
  const gint64 *offsets;
  const gint32 *targets;
  const double *weights;
  PredsubGraph *graph;
} PredsubPart;

/**
 * predsub_graph_get_part: (skip)
 * @self: a graph
 * @index: the number of the part, counted from 0
 *
 * Gets one layer or period of a graph that was split. Such a graph holds all its edges in its
 * parts, and none in its own adjacency.
 *
 * Returns: the part, which the graph owns; or %NULL if there is no such part
 */
PREDSUB_API const PredsubPart *predsub_graph_get_part(PredsubGraph *self, guint index);

G_END_DECLS
