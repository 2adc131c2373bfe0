/* Views of the SDK's objects as the core's types, and automatic cleanup for those types. */
#pragma once

#include "graph/events.h"
#include "graph/stored.h"
#include "predsub-operation.h"

#include <stdlib.h>

/* The core's views of a running operation and of a graph. They own no memory: do not clear them. */
PsContext context_of(PredsubOperation *operation);
PsGraph adjacency_of(PredsubGraph *graph);
PsShape shape_of(PredsubGraph *graph);
PsEvents events_of(PredsubGraph *graph); /* the graph must have events */

/* The lists of a graph that was opened from a store, or NULL. They are all checked before an
 * operation runs, unless the graph is streamed or the input is marked by input_checks_lists. */
PsStored *stored_of(PredsubGraph *graph);

/* Marks an operation's input as one whose stored lists the operation checks as it reads them. */
void input_checks_lists(PredsubOperationClass *klass, const char *name);

/* The keys under which those two are attached to a graph and to a property. */
#define STORED_KEY "predsub-stored"
#define CHECKS_LISTS_KEY "predsub-checks-lists"

/* As check_status, but an error about stored lists names their file. `stored` may be NULL. */
gboolean check_stored_status(const PsStored *stored, PsStatus status, GError **error);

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
