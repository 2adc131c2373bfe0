#pragma once

#include "predsub-array.h"

G_BEGIN_DECLS

/**
 * PredsubGraph:
 *
 * A simple graph with named vertices and their attributes. Its edges never change, so any number of
 * operations may use it at once.
 */
#define PREDSUB_TYPE_GRAPH (predsub_graph_get_type())
PREDSUB_API G_DECLARE_FINAL_TYPE(PredsubGraph, predsub_graph, PREDSUB, GRAPH, GObject)

/**
 * predsub_graph_new:
 * @vertices: the number of vertices
 * @edges: a 32-bit integer matrix with a row for each edge, its two ends counted from 0
 * @weights: (nullable): a vector of doubles, one for each edge
 * @names: (nullable): text, one for each vertex; without it they are named by their numbers
 * @directed: whether the rows of @edges are arcs
 * @error: where to report bad input
 *
 * Loops and edges of weight 0 are dropped, and repeated edges merged, with a notice. Their weights
 * are added, except that directions are averaged where three quarters of the edges are listed both
 * ways with one weight.
 *
 * Returns: (transfer full): the graph
 */
PREDSUB_API PredsubGraph *predsub_graph_new(gint64 vertices, PredsubArray *edges,
                                            PredsubArray *weights, PredsubArray *names,
                                            gboolean directed, GError **error);

/**
 * predsub_graph_new_from_rows:
 * @lengths: 32-bit integers: the entries in each row of a square sparse matrix
 * @columns: 32-bit integers: the columns of those entries, row after row, counted from 0
 * @weights: (nullable): doubles: their values
 * @directed: whether the entries are arcs
 * @error: where to report bad input
 *
 * Makes the graph whose adjacency matrix is given in compressed rows. A symmetric matrix with
 * ascending columns is taken as it is, with no sorting.
 *
 * Returns: (transfer full): the graph, whose vertices are named by their numbers
 */
PREDSUB_API PredsubGraph *predsub_graph_new_from_rows(PredsubArray *lengths, PredsubArray *columns,
                                                      PredsubArray *weights, gboolean directed,
                                                      GError **error);

/**
 * predsub_graph_new_bipartite:
 * @sides: a boolean for each vertex: whether it is on the right side
 * @edges: as for predsub_graph_new(); each must join the two sides
 * @weights: (nullable): a vector of doubles, one for each edge
 * @names: (nullable): text, one for each vertex; the two sides may use the same names
 * @error: where to report bad input
 *
 * Makes a two-mode graph. It stands for the rectangular matrix that has a row for each vertex on
 * the left, and a column for each on the right.
 *
 * Returns: (transfer full): the graph
 */
PREDSUB_API PredsubGraph *predsub_graph_new_bipartite(PredsubArray *sides, PredsubArray *edges,
                                                      PredsubArray *weights, PredsubArray *names,
                                                      GError **error);

PREDSUB_API gint64 predsub_graph_get_vertex_count(PredsubGraph *self);
PREDSUB_API gint64 predsub_graph_get_edge_count(PredsubGraph *self);
PREDSUB_API gboolean predsub_graph_is_directed(PredsubGraph *self);
PREDSUB_API gboolean predsub_graph_is_weighted(PredsubGraph *self);

/**
 * predsub_graph_is_streamed:
 * @self: a graph
 *
 * Returns: whether it was read with the option "stream", and leaves its edges on disk
 */
PREDSUB_API gboolean predsub_graph_is_streamed(PredsubGraph *self);

/**
 * predsub_graph_get_names:
 * @self: a graph
 *
 * Returns: (transfer none): the names of the vertices
 */
PREDSUB_API PredsubArray *predsub_graph_get_names(PredsubGraph *self);

/**
 * predsub_graph_get_sides:
 * @self: a graph
 *
 * Returns: (transfer none) (nullable): for a two-mode graph, whether each vertex is on the right
 */
PREDSUB_API PredsubArray *predsub_graph_get_sides(PredsubGraph *self);

/**
 * predsub_graph_find_vertex:
 * @self: a graph
 * @name: a name
 *
 * Returns: the first vertex of that name, or -1; a two-mode graph's left side comes first
 */
PREDSUB_API gint64 predsub_graph_find_vertex(PredsubGraph *self, const char *name);

/**
 * predsub_graph_list_edges:
 * @self: a graph
 * @weights: (out) (optional) (nullable) (transfer full): their weights, if the graph has any
 * @error: where to report a lack of memory
 *
 * For a graph that holds only its events, this forms their pairs.
 *
 * Returns: (transfer full): the edges, in the form that predsub_graph_new() takes
 */
PREDSUB_API PredsubArray *predsub_graph_list_edges(PredsubGraph *self, PredsubArray **weights,
                                                   GError **error);

/**
 * predsub_graph_get_attributes:
 * @self: a graph
 *
 * Returns: (transfer none) (element-type PredsubArray): the vertex attributes that came with it
 */
PREDSUB_API GPtrArray *predsub_graph_get_attributes(PredsubGraph *self);

/**
 * predsub_graph_get_labels:
 * @self: a graph
 *
 * Returns: (transfer none) (element-type PredsubArray): the attributes that tables of results
 * repeat
 */
PREDSUB_API GPtrArray *predsub_graph_get_labels(PredsubGraph *self);

/**
 * predsub_graph_add_attribute:
 * @self: a graph that no operation is using
 * @attribute: an array with a row for each vertex; it replaces any other of its name
 * @label: whether tables of results should repeat it
 * @error: where to report a wrong length
 *
 * Returns: whether it was added
 */
PREDSUB_API gboolean predsub_graph_add_attribute(PredsubGraph *self, PredsubArray *attribute,
                                                 gboolean label, GError **error);

/**
 * predsub_graph_get_notices:
 * @self: a graph
 *
 * Returns: (transfer none) (array zero-terminated=1): what was dropped or assumed in making it
 */
PREDSUB_API const char *const *predsub_graph_get_notices(PredsubGraph *self);

/**
 * predsub_graph_get_reading:
 * @self: a graph
 *
 * Tells what a reader made the graph from: the format, the columns, the rows kept. docs/formats.md
 * lists the keys.
 *
 * Returns: (transfer none) (nullable): a dictionary, or %NULL if no reader made the graph
 */
PREDSUB_API GVariant *predsub_graph_get_reading(PredsubGraph *self);

/**
 * predsub_graph_set_title:
 * @self: a graph that no operation is using
 * @title: (nullable): what to call it in a list of graphs, such as the path of its file
 */
PREDSUB_API void predsub_graph_set_title(PredsubGraph *self, const char *title);

/**
 * predsub_graph_get_title:
 * @self: a graph
 *
 * Returns: (nullable): the title that it was given
 */
PREDSUB_API const char *predsub_graph_get_title(PredsubGraph *self);

/**
 * PredsubAdjacency: (skip)
 * @vertices: n
 * @directed: if set there are 2n rows: row i lists the heads j of its arcs as n + j, and row n + j
 *   lists the tails
 * @offsets: where each row starts in @targets, and at last where they end
 * @targets: the neighbours, ascending in each row
 * @weights: their weights, or %NULL
 * @vertex_of: the vertex in each row
 * @row_of: the row of each vertex
 * @passes: for a streamed graph, whose rows here are empty, the passes that reading it took
 * @left: in a two-mode graph, the rows of the left side, which all come before those of the right
 *
 * The adjacency lists, for operations. Rows are in the order of the vertices' names (whole numbers
 * by value, then the rest by bytes), so that no result depends on the order of the input.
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
 * Returns: its adjacency lists, which last as long as it does
 */
PREDSUB_API const PredsubAdjacency *predsub_graph_get_adjacency(PredsubGraph *self);

/**
 * PredsubEvents: (skip)
 * @count: how many they are
 * @starts: where each starts in @members, and at last where they end
 * @members: rows of the adjacency, all less than n
 * @as_edges: if set, an event's members are the ends of its edges, two by two; otherwise it joins
 *   all pairs of them
 * @weights: one for each edge, or %NULL
 * @times: one for each event, in seconds, or %NULL
 * @assumed_unit: if the times showed no unit, the seconds that they were taken to count; else 0
 * @declared: whether the input said which rows make an event. If not, an event is the edges with
 *   one source and one time, and they are in the order of those two.
 * @only: whether their pairs have not been formed, so that the adjacency is empty
 *
 * The events that a graph was read from. See the reader's option "unit".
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
 * Returns: its events, which last as long as it does; or %NULL
 */
PREDSUB_API const PredsubEvents *predsub_graph_get_events(PredsubGraph *self);

/**
 * PredsubPart: (skip)
 * @title: the name of the layer, or the start of the period
 * @vertices: those that it has
 * @rows: for each of them, the row in the whole graph; %NULL if it has them all
 * @offsets: as in #PredsubAdjacency
 * @targets: likewise
 * @weights: likewise
 * @graph: in place of those five, a graph with vertices of its own, as GraphML has them; or %NULL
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
 * @index: from 0
 *
 * A graph that has parts holds all its edges in them, and none in its own adjacency.
 *
 * Returns: that part, which lasts as long as the graph does; or %NULL after the last
 */
PREDSUB_API const PredsubPart *predsub_graph_get_part(PredsubGraph *self, guint index);

G_END_DECLS
