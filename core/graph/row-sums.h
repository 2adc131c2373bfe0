/* What sampling and the model of noise need to know of each row of a matrix. */
#pragma once

#include "graph/graph.h"

typedef struct {
  double sum;
  double absolute; /* the sum of magnitudes: the row's strength */
  double squares;
} PsMoments;

typedef struct {
  const int64_t *offsets; /* the entries before each row, and in all */
  PsMoments *moments;     /* of each row's weights; NULL when all weights are 1 */
} PsRowSums;

static inline int64_t ps_row_length(PsRowSums sums, int64_t row) {
  return sums.offsets[row + 1] - sums.offsets[row];
}

/* Edges at a vertex, whatever their direction and weight. */
static inline int64_t ps_vertex_degree(PsShape shape, PsRowSums sums, int64_t vertex) {
  return ps_row_length(sums, vertex) +
         (shape.kind == PS_DIRECTED ? ps_row_length(sums, shape.vertices + vertex) : 0);
}

static inline PsMoments ps_row_moments(PsRowSums sums, int64_t row) {
  double length = (double)ps_row_length(sums, row);
  return sums.moments ? sums.moments[row] : (PsMoments){length, length, length};
}

static inline void ps_moments_add(PsMoments *moments, double weight) {
  moments->sum += weight;
  moments->absolute += fabs(weight);
  moments->squares += weight * weight;
}

/* Adds the weights in each row of the graph to that row's moments. */
static inline void ps_moments_add_graph(PsMoments *moments, const PsGraph *graph) {
  for (int64_t row = 0; row < ps_graph_rows(graph); row++) {
    PsMoments own = moments[row];
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++)
      ps_moments_add(&own, ps_graph_weight(graph, entry));
    moments[row] = own;
  }
}
