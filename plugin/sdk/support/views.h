/* The core's types, as GLib code gets and releases them. */
#pragma once

#include "graph/graph.h"
#include "predsub-operation.h"

#include <stdlib.h>

/* The core's view of a running operation, and of a graph. Both borrow. */
PsContext context_of(PredsubOperation *operation);
PsGraph adjacency_of(PredsubGraph *graph);

/* Frees memory from ps_alloc at the end of the scope. */
#define auto_free __attribute__((cleanup(free_indirect)))
static inline void free_indirect(void *pointer) { free(*(void **)pointer); }

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsGraph, ps_graph_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsEdges, ps_edges_clear)
