/* The adjacency structure: a symmetric sparse matrix in compressed rows, 8 bytes an edge.
 *
 * A directed graph on n vertices is held as the symmetric matrix [0 A; A' 0] (see shape.h). Row i
 * lists the heads j of i's arcs as n + j, and row n + j lists the tails. */
#pragma once

#include "base/base.h"
#include "graph/edges.h"
#include "graph/shape.h"
#include "kernels/kernels.h"

typedef struct {
  int32_t vertices;
  bool directed;
  int64_t *offsets; /* rows + 1 */
  int32_t *targets; /* ascending in each row */
  double *weights;  /* beside targets; NULL when all are 1 */
  bool unsorted;    /* if set, the targets of a row may be in any order */
} PsGraph;

static inline int ps_graph_sides(const PsGraph *graph) { return graph->directed ? 2 : 1; }
static inline int64_t ps_graph_rows(const PsGraph *graph) {
  return (int64_t)graph->vertices * ps_graph_sides(graph);
}
static inline int64_t ps_graph_entries(const PsGraph *graph) {
  return graph->offsets[ps_graph_rows(graph)];
}
static inline int64_t ps_graph_length(const PsGraph *graph, int64_t row) {
  return graph->offsets[row + 1] - graph->offsets[row];
}
static inline double ps_graph_weight(const PsGraph *graph, int64_t entry) {
  return graph->weights ? graph->weights[entry] : 1;
}
static inline const double *ps_graph_weights_at(const PsGraph *graph, int64_t entry) {
  return graph->weights ? graph->weights + entry : NULL;
}

/* The sum of the magnitudes of a row's weights. */
static inline double ps_graph_strength(const PsGraph *graph, int64_t row) {
  if (!graph->weights) return (double)ps_graph_length(graph, row);
  double strength = 0;
  for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++)
    strength += fabs(graph->weights[entry]);
  return strength;
}

static inline PsSparse ps_graph_sparse(const PsGraph *graph) {
  return (PsSparse){graph->offsets, graph->targets, graph->weights};
}

/* Edges at a vertex, whatever their direction and weight. */
static inline int64_t ps_graph_degree(const PsGraph *graph, int64_t vertex) {
  return ps_graph_length(graph, vertex) +
         (graph->directed ? ps_graph_length(graph, graph->vertices + vertex) : 0);
}

/* The entry of an edge or arc, or -1. */
static inline int64_t ps_graph_find(const PsGraph *graph, int32_t from, int32_t to) {
  int32_t target = to + (graph->directed ? graph->vertices : 0);
  int64_t entry = graph->offsets[from] + ps_lower_bound(graph->targets + graph->offsets[from],
                                                        ps_graph_length(graph, from), target);
  return entry < graph->offsets[from + 1] && graph->targets[entry] == target ? entry : -1;
}

/* Allocates a graph with room for `entries`; only offsets[0] is set. */
PsStatus ps_graph_init(PsGraph *graph, int32_t vertices, bool directed, bool weighted,
                       int64_t entries);
void ps_graph_clear(PsGraph *graph);

/* The first row of part `part`, when the rows are cut in `parts` runs of about equal work. */
int64_t ps_graph_split(const PsGraph *graph, int64_t part, int64_t parts);

/* Maps a row of the subgraph on `members` to the row of the whole graph, which has `vertices`
 * vertices. */
static inline int64_t ps_member_row(int32_t vertices, const int32_t *members, int32_t size,
                                    int64_t row) {
  return row < size ? members[row] : (int64_t)vertices + members[row - size];
}

/* A[S,S] for the ascending `members`. Reads only their adjacency lists. */
PsStatus ps_graph_induce(const PsContext *context, const PsGraph *graph, const int32_t *members,
                         int32_t size, PsGraph *subgraph);

/* The subgraph of the edges that ps_edge_is_sampled picks, on all the vertices. */
PsStatus ps_graph_sample_edges(const PsGraph *graph, double share, uint64_t seed, PsGraph *sample);

/* The subgraph of the edges of positive weight, on all the vertices. The graph must have weights.
 */
PsStatus ps_graph_keep_positive(const PsGraph *graph, PsGraph *positive);

/* Renumbers vertex i to place[i], in a new graph with `vertices` vertices. A vertex is dropped if
 * its place is negative. The other places must ascend. */
PsStatus ps_graph_relabel(const PsGraph *graph, const int32_t *place, int32_t vertices,
                          PsGraph *relabelled);

/* The undirected graph of a directed one's arcs. Two opposite arcs add their weights. */
PsStatus ps_graph_drop_directions(const PsContext *context, const PsGraph *graph,
                                  PsGraph *undirected);

/* Turns an undirected graph, whose edges all join its first `left` vertices to the others, into the
 * directed graph of the same edges as arcs out of those vertices. */
PsStatus ps_graph_direct_sides(PsGraph *graph, int32_t left);

/* What building a graph dropped from the edge lists. */
typedef struct {
  int64_t loops;
  int64_t repeats;
} PsDropped;

/* The simple graph of `count` edge lists, whose ends lie in [0, vertices). Loops are dropped, and
 * repeats merged, adding their weights. O(vertices + edges). */
PsStatus ps_graph_build(const PsContext *context, int32_t vertices, bool directed,
                        const PsEdges *lists, int count, PsGraph *graph, PsDropped *dropped);

/* The same for edges known to be distinct, with the rows left unsorted. That is enough to embed. */
PsStatus ps_graph_build_unsorted(const PsContext *context, int32_t vertices, bool directed,
                                 const PsEdges *lists, int count, PsGraph *graph);
