/* Calling libigraph without disturbing the host.
 *
 * libigraph is not thread-safe, its handlers and attribute table are global, and its default error
 * handler aborts. Inside a scope this library holds a lock and has its own handlers in place;
 * leaving it puts the host's back. */
#pragma once

#include "predsub-array.h"

#include <igraph.h>

typedef struct {
  const igraph_attribute_table_t *host_table;
  igraph_error_handler_t *host_error;
  igraph_warning_handler_t *host_warning;
  igraph_interruption_handler_t *host_interruption;
  igraph_progress_handler_t *host_progress;
  char *reason; /* of the first error */
} IgraphScope;

void igraph_scope_enter(IgraphScope *scope);
void igraph_scope_leave(IgraphScope *scope);

/* TRUE for success; any other code becomes an error with igraph's reason. */
gboolean igraph_scope_check(IgraphScope *scope, igraph_error_t code, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(IgraphScope, igraph_scope_leave)
