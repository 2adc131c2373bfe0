#include "igraph-scope.h"

#include "support.h"

static GMutex lock;
static IgraphScope *current;

static void on_error(const char *reason, const char *file, int line, igraph_error_t code) {
  if (!current->reason && reason && *reason) current->reason = g_utf8_make_valid(reason, -1);
  IGRAPH_FINALLY_FREE();
}

static void on_warning(const char *reason, const char *file, int line) {
  enum { MOST = 5 };
  if (current->warnings->len < MOST &&
      !g_ptr_array_find_with_equal_func(current->warnings, reason, g_str_equal, NULL))
    g_ptr_array_add(current->warnings, g_utf8_make_valid(reason, -1));
}

static gboolean cancelled(void) {
  return current->operation && !predsub_operation_report(current->operation, NULL, -1);
}

#if IGRAPH_VERSION_MAJOR >= 1
static igraph_bool_t on_interruption(void) { return cancelled(); }
#else
static igraph_error_t on_interruption(void *data) {
  return cancelled() ? IGRAPH_INTERRUPTED : IGRAPH_SUCCESS;
}
#endif

void igraph_scope_enter(IgraphScope *scope, PredsubOperation *operation) {
  g_mutex_lock(&lock);
  current = scope;
  *scope = (IgraphScope){igraph_set_attribute_table(&igraph_cattribute_table),
                         igraph_set_error_handler(on_error),
                         igraph_set_warning_handler(on_warning),
                         igraph_set_interruption_handler(on_interruption),
                         igraph_set_progress_handler(NULL),
                         operation,
                         NULL,
                         g_ptr_array_new_with_free_func(g_free)};
}

void igraph_scope_leave(IgraphScope *scope) {
  igraph_set_attribute_table(scope->host_table);
  igraph_set_error_handler(scope->host_error);
  igraph_set_warning_handler(scope->host_warning);
  igraph_set_interruption_handler(scope->host_interruption);
  igraph_set_progress_handler(scope->host_progress);
  g_free(scope->reason);
  g_ptr_array_unref(scope->warnings);
  current = NULL;
  g_mutex_unlock(&lock);
}

gboolean igraph_scope_check(IgraphScope *scope, igraph_error_t code, GError **error) {
  if (code == IGRAPH_SUCCESS) return TRUE;
  if (code == IGRAPH_ENOMEM) return fail_memory(error);
  return fail(error, PREDSUB_ERROR_DATA, "%s",
              scope->reason ? g_strchomp(scope->reason) : igraph_strerror(code));
}

static void on_fatal(const char *reason, const char *file, int line) {
  on_error(reason, file, line, IGRAPH_FAILURE);
  longjmp(current->escape, 1);
}

igraph_error_t igraph_scope_call(IgraphScope *scope, igraph_error_t (*call)(void *data),
                                 void *data) {
  igraph_fatal_handler_t *host_fatal = igraph_set_fatal_handler(on_fatal);
  volatile igraph_error_t code = IGRAPH_FAILURE;
  if (setjmp(scope->escape) == 0) code = call(data);
  igraph_set_fatal_handler(host_fatal);
  return code;
}
