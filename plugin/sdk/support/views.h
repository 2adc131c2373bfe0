/* Views of the SDK's objects as the core's types, and automatic cleanup for those types. */
#pragma once

#include "graph/events.h"
#include "graph/graph.h"
#include "predsub-operation.h"

#include <stdlib.h>

/* The core's views of a running operation and of a graph. They own no memory: do not clear them. */
PsContext context_of(PredsubOperation *operation);
PsGraph adjacency_of(PredsubGraph *graph);
PsShape shape_of(PredsubGraph *graph);
PsEvents events_of(PredsubGraph *graph); /* the graph must have events */

/* The first row of the adjacency with that name, or -1. `right` chooses the side of a two-mode
 * graph, and is FALSE for any other. */
int32_t find_row(PredsubGraph *graph, const char *name, gboolean right);

/* Whether a row is on the right side of a two-mode graph. */
static inline gboolean is_right_row(PredsubGraph *graph, int32_t row) {
  return predsub_graph_get_sides(graph) && row >= predsub_graph_get_adjacency(graph)->left;
}

/* Frees memory from ps_alloc at the end of the scope. */
#define auto_free __attribute__((cleanup(free_indirect)))
static inline void free_indirect(void *pointer) { free(*(void **)pointer); }

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsGraph, ps_graph_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsEdges, ps_edges_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsEvents, ps_events_clear)
