/* Connected components of rows, by union-find.
 *
 * Each row has a parent that is not after it, and a root is its own parent. The parent PS_MARKED
 * stands before all rows: a component that holds a marked row has it as its root. */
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
