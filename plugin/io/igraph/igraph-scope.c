#include "igraph-scope.h"

#include "support.h"

static GMutex lock;
static IgraphScope *current;

/* Keeps the first reason. An igraph error handler that returns must free igraph's temporary
 * objects, after which the failed call returns its code. */
static void on_error(const char *reason, const char *file, int line, igraph_error_t code) {
  if (!current->reason && reason && *reason) current->reason = g_utf8_make_valid(reason, -1);
  IGRAPH_FINALLY_FREE();
}

void igraph_scope_enter(IgraphScope *scope) {
  g_mutex_lock(&lock);
  current = scope;
  *scope = (IgraphScope){igraph_set_attribute_table(&igraph_cattribute_table),
                         igraph_set_error_handler(on_error),
                         igraph_set_warning_handler(igraph_warning_handler_ignore),
                         igraph_set_interruption_handler(NULL), igraph_set_progress_handler(NULL)};
}

void igraph_scope_leave(IgraphScope *scope) {
  igraph_set_attribute_table(scope->host_table);
  igraph_set_error_handler(scope->host_error);
  igraph_set_warning_handler(scope->host_warning);
  igraph_set_interruption_handler(scope->host_interruption);
  igraph_set_progress_handler(scope->host_progress);
  g_free(scope->reason);
  current = NULL;
  g_mutex_unlock(&lock);
}

gboolean igraph_scope_check(IgraphScope *scope, igraph_error_t code, GError **error) {
  if (code == IGRAPH_SUCCESS) return TRUE;
  if (code == IGRAPH_ENOMEM) return fail_memory(error);
  return fail(error, PREDSUB_ERROR_DATA, "%s",
              scope->reason ? g_strchomp(scope->reason) : igraph_strerror(code));
}
