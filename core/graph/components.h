/* Connected components of rows, by union-find.
 *
 * A row's parent never has a higher number than the row, and a root is its own parent. A row is
 * marked by giving it the parent PS_MARKED, which sorts before all rows. So PS_MARKED becomes the
 * root of every component that contains a marked row. */
#pragma once

#include "graph/graph.h"

enum { PS_MARKED = -1 };

static inline int32_t ps_components_root(int32_t *parents, int32_t row) {
  int32_t root = row;
  while (root != PS_MARKED && parents[root] != root) {
    int32_t parent = parents[root];
    if (parent != PS_MARKED) parents[root] = parents[parent]; /* halves the path */
    root = parent;
  }
  return root;
}

/* Joins the components of two rows, and returns the root. */
static inline int32_t ps_components_join(int32_t *parents, int32_t a, int32_t b) {
  a = ps_components_root(parents, a);
  b = ps_components_root(parents, b);
  if (a != b) parents[ps_max(a, b)] = (int32_t)ps_min(a, b);
  return (int32_t)ps_min(a, b);
}

/* Joins the ends of the graph's edges. It is quick when the large components are marked. */
void ps_components_join_graph(const PsContext *context, int32_t *parents, const PsGraph *graph);
