/* Ridge regression of each row of the adjacency matrix on the other rows, in closed form: the EASE
 * recommender (Steck 2019).
 *
 * Let B be the matrix, with its smaller side as the rows, and K = (B B' + lambda I)^-1. Where B has
 * a zero, the regression predicts -(K B)[i,j] / K[i,i]. The penalty lambda is the square of the
 * largest singular value that noise would give. So the directions above the noise are kept, and
 * those within it are shrunk. For m rows it takes O(m^3) time and O(m^2) memory. */
#pragma once

#include "graph/graph.h"

typedef struct {
  const PsGraph *graph;
  int32_t first; /* the graph's row that is B's first */
  int32_t order;
  float *inverse; /* K */
} PsRidge;

/* Whether the cost is within a fixed multiple of the number of edges, as in a small, dense graph.
 */
bool ps_ridge_is_cheap(const PsGraph *graph, PsShape shape);

/* Borrows the graph, and ignores its weights. Free the inverse, whatever the status. */
PsStatus ps_ridge_init(const PsContext *context, const PsGraph *graph, PsShape shape,
                       PsRidge *ridge);

/* The prediction for two rows of the graph. In a dilation they must be on different sides. */
float ps_ridge_predict(const PsRidge *ridge, int64_t row, int64_t other);
