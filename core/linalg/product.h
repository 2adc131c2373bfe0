/* The product y = A x, for a solver that takes many: from the adjacency lists, from a copy of them
 * in slices, or by a pass over a streamed graph. */
#pragma once

#include "linalg/panels.h"

typedef struct {
  const PsContext *context;
  const PsGraph *graph;
  PsSlices slices; /* empty unless the graph is small and sparse */
} PsProduct;

/* Borrows the context and the graph. Clear the product, whatever the status. */
PsStatus ps_product_init(PsProduct *product, const PsContext *context, const PsGraph *graph);
void ps_product_clear(PsProduct *product);

PsStatus ps_product_apply(const PsProduct *product, PsPanels x, PsPanels y);
