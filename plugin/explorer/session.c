#include "session.h"

#include <string.h>

gboolean session_init(Session *session, const Command *command, gboolean with_lists,
                      const Runner *runner, GError **error) {
  *session =
      (Session){command, study_new(command, command->operation,
                                   command_value(command, "communities"), NULL, runner, error)};
  g_mutex_init(&session->rerun.lock);
  for (ListKind kind = 0; kind < LIST_KINDS; kind++) g_mutex_init(&session->lists[kind].job.lock);
  if (!session->study) return FALSE;
  for (ListKind kind = 0; with_lists && kind < LIST_KINDS; kind++) {
    g_autoptr(GError) failure = NULL;
    Lists *lists = &session->lists[kind];
    if (!(lists->found = study_find_lists(session->study, kind, runner, &failure)))
      lists->job.failure = g_strdup(failure->message);
  }
  return !g_cancellable_set_error_if_cancelled(runner->cancellable, error);
}

void session_clear(Session *session) {
  if (!session->command) return;
  job_clear(&session->rerun);
  g_mutex_clear(&session->rerun.lock);
  for (Lists *lists = session->lists; lists < session->lists + LIST_KINDS; lists++) {
    job_clear(&lists->job);
    g_mutex_clear(&lists->job.lock);
    g_clear_object(&lists->found);
  }
  g_clear_pointer(&session->study, study_unref);
}

/* What a job works from. It holds the study that stood when it began. */
typedef struct {
  Session *session;
  Study *study;
  PredsubOperation *operation; /* for a rerun */
  char *communities_option;
  ListKind kind; /* for finding lists */
} Request;

static Request *request_new(Session *session) {
  Request *request = g_new(Request, 1);
  *request = (Request){session, study_ref(session->study)};
  return request;
}

static void request_free(Request *request) {
  study_unref(request->study);
  g_clear_object(&request->operation);
  g_free(request->communities_option);
  g_free(request);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Request, request_free)

static gpointer make_study(gpointer data, const Runner *runner, GError **error) {
  const Request *request = data;
  return study_new(request->session->command, request->operation, request->communities_option,
                   request->study, runner, error);
}

static void take_study(gpointer data, gpointer made) {
  g_autoptr(Request) request = data;
  Session *session = request->session;
  if (!made) return;
  study_unref(session->study);
  session->study = made;
  session->version++;
  for (Lists *lists = session->lists; lists < session->lists + LIST_KINDS; lists++) {
    g_clear_object(&lists->found);
    g_clear_pointer(&lists->job.failure, g_free);
    g_cancellable_cancel(lists->job.running);
  }
}

static gboolean set_options(Request *request, JsonObject *options, GError **error) {
  g_autoptr(GList) names = json_object_get_members(options);
  for (GList *name = names; name; name = name->next) {
    JsonNode *value = json_object_get_member(options, name->data);
    if (json_node_get_value_type(value) != G_TYPE_STRING)
      return fail_usage(error, "the options' values must be text");
    /* Its value is the path of a file, which a page must not be able to name. */
    if (strcmp(name->data, "attributes") == 0)
      return fail_usage(error, "the explorer takes no --attributes");
    if (strcmp(name->data, "communities") == 0 &&
        command_find(request->session->command, name->data))
      request->communities_option = json_node_dup_string(value);
    else if (!predsub_operation_set_option(request->operation, name->data,
                                           json_node_get_string(value), error))
      return FALSE;
  }
  return TRUE;
}

gboolean session_rerun(Session *session, JsonObject *options, GError **error) {
  if (session->rerun.running) return fail_usage(error, "a run is in progress; cancel it first");
  GObject *first = G_OBJECT(session->command->operation);
  g_autoptr(Request) request = request_new(session);
  request->operation = g_object_new(G_OBJECT_TYPE(first), NULL);
  if (!set_options(request, options, error)) return FALSE;
  JsonArray *inputs = command_inputs(session->command);
  for (guint k = 0; k < json_array_get_length(inputs); k++) {
    const char *name = member(json_array_get_object_element(inputs, k), "name");
    g_auto(GValue) input = G_VALUE_INIT;
    g_object_get_property(first, name, &input);
    g_object_set_property(G_OBJECT(request->operation), name, &input);
  }
  job_start(&session->rerun, make_study, take_study, g_steal_pointer(&request));
  return TRUE;
}

static gpointer find_lists(gpointer data, const Runner *runner, GError **error) {
  const Request *request = data;
  return study_find_lists(request->study, request->kind, runner, error);
}

/* What came of a study that has been replaced is forgotten. */
static void take_lists(gpointer data, gpointer made) {
  g_autoptr(Request) request = data;
  g_autoptr(PredsubResult) found = made;
  Lists *lists = &request->session->lists[request->kind];
  if (request->study == request->session->study)
    lists->found = g_steal_pointer(&found);
  else
    g_clear_pointer(&lists->job.failure, g_free);
}

void session_want_lists(Session *session, ListKind kind) {
  Lists *lists = &session->lists[kind];
  if (lists->found || lists->job.running || lists->job.failure) return;
  Request *request = request_new(session);
  request->kind = kind;
  job_start(&lists->job, find_lists, take_lists, request);
}

JsonObject *session_state(Session *session) {
  JsonObject *state = job_describe(&session->rerun);
  json_object_set_int_member(state, "version", session->version);
  return state;
}
