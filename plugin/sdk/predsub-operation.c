#include "option-private.h"

#include "graph-private.h"
#include "operation-inputs.h"
#include "released.h"
#include "result-private.h"
#include "settings.h"
#include "support.h"
#include "table-private.h"
#include "worker.h"

#include <string.h>

/* The time between two emissions of the signal "progress". */
enum { PROGRESS_MILLISECONDS = 50 };

typedef struct {
  char phase[64];
  double fraction;
  gint64 since; /* when the phase began */
} Progress;

typedef struct {
  GMutex lock;
  GCond ended;
  GHashTable *settings; /* see settings.h */
  GHashTable *snapshot; /* of those, during a run */
  GThread *runner;      /* the thread that computes, which sees the snapshot; or NULL */
  PredsubPeers peers;
  gboolean skip_model;
  Progress progress;
  gboolean busy;      /* from the start of a run until its outcome is taken */
  gboolean computing; /* from the start of a run until its thread has done the work */
  GCancellable *cancellable;
  PredsubResult *result;
  GError *error;
} PredsubOperationPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(PredsubOperation, predsub_operation, G_TYPE_OBJECT)

static guint progress_signal;

static PredsubOperationPrivate *private_of(gpointer self) {
  return predsub_operation_get_instance_private(self);
}

GHashTable *settings_lock(PredsubOperation *operation) {
  PredsubOperationPrivate *priv = private_of(operation);
  g_mutex_lock(&priv->lock);
  return priv->runner == g_thread_self() ? priv->snapshot : priv->settings;
}

void settings_unlock(PredsubOperation *operation) { g_mutex_unlock(&private_of(operation)->lock); }

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  settings_put(settings_lock(PREDSUB_OPERATION(object)), spec, value, NULL);
  settings_unlock(PREDSUB_OPERATION(object));
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  const Setting *setting = g_hash_table_lookup(settings_lock(PREDSUB_OPERATION(object)), spec);
  if (setting)
    g_value_copy(&setting->value, value);
  else
    g_param_value_set_default(spec, value);
  settings_unlock(PREDSUB_OPERATION(object));
}

void predsub_operation_class_add_option(PredsubOperationClass *klass, GParamSpec *spec,
                                        PredsubOptionFlags flags) {
  g_return_if_fail(PREDSUB_IS_OPERATION_CLASS(klass));
  g_return_if_fail(G_IS_PARAM_SPEC(spec));
  static int last_id;
  G_OBJECT_CLASS(klass)->set_property = set_property;
  G_OBJECT_CLASS(klass)->get_property = get_property;
  spec->flags |= G_PARAM_READWRITE;
  option_declare(spec, flags);
  g_object_class_install_property(G_OBJECT_CLASS(klass), (guint)g_atomic_int_add(&last_id, 1) + 1,
                                  spec);
}

static void predsub_operation_init(PredsubOperation *self) {
  g_mutex_init(&private_of(self)->lock);
  g_cond_init(&private_of(self)->ended);
  private_of(self)->settings = settings_new();
}

static void predsub_operation_finalize(GObject *object) {
  g_mutex_clear(&private_of(object)->lock);
  g_cond_clear(&private_of(object)->ended);
  g_hash_table_unref(private_of(object)->settings);
  G_OBJECT_CLASS(predsub_operation_parent_class)->finalize(object);
}

static void predsub_operation_class_init(PredsubOperationClass *klass) {
  const gint64 most_seed = (G_GINT64_CONSTANT(1) << 53) - 1; /* exact in R and JavaScript too */
  G_OBJECT_CLASS(klass)->finalize = predsub_operation_finalize;
  predsub_operation_class_add_option(klass,
                                     g_param_spec_int64("seed", "N",
                                                        "The seed of every random choice", 0,
                                                        most_seed, 1, G_PARAM_READWRITE),
                                     PREDSUB_OPTION_PLAIN);
  predsub_operation_class_add_option(klass,
                                     g_param_spec_int("threads", "N",
                                                      "Threads to use; no result depends on it", 0,
                                                      WORKER_MOST_THREADS, 0, G_PARAM_READWRITE),
                                     PREDSUB_OPTION_AUTO);

  /**
   * PredsubOperation::progress:
   * @self: the operation
   * @phase: what it is doing
   * @fraction: how much of the phase is done, from 0 to 1; or -1 if that is not known
   * @seconds_left: an estimate of the time that this phase still needs, or -1 if there is none
   *
   * Emitted at the start of a run, and then about twenty times a second until it ends.
   */
  progress_signal =
      g_signal_new("progress", G_TYPE_FROM_CLASS(klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                   G_TYPE_NONE, 3, G_TYPE_STRING, G_TYPE_DOUBLE, G_TYPE_DOUBLE);
}

int predsub_operation_get_thread_count(PredsubOperation *self) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), 1);
  int threads = 0;
  g_object_get(self, "threads", &threads, NULL);
  return threads > 0 ? threads : worker_default_threads();
}

void predsub_operation_set_peers(PredsubOperation *self, const PredsubPeers *peers) {
  g_return_if_fail(PREDSUB_IS_OPERATION(self));
  g_return_if_fail(peers != NULL);
  private_of(self)->peers = *peers;
}

const PredsubPeers *predsub_operation_get_peers(PredsubOperation *self) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), NULL);
  return &private_of(self)->peers;
}

void predsub_operation_set_skip_model(PredsubOperation *self, gboolean skip) {
  g_return_if_fail(PREDSUB_IS_OPERATION(self));
  private_of(self)->skip_model = skip;
}

gboolean predsub_operation_get_skip_model(PredsubOperation *self) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), FALSE);
  return private_of(self)->skip_model;
}

gboolean predsub_operation_stream_edges(PredsubOperation *self, PredsubGraph *graph,
                                        const char *phase, PredsubEdgeFunc function, gpointer data,
                                        GError **error) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), FALSE);
  g_return_val_if_fail(PREDSUB_IS_GRAPH(graph), FALSE);
  g_return_val_if_fail(function != NULL, FALSE);
  /* `*error` is not checked: a caller may keep one GError for several passes. */
  PsContext context = context_of(self);
  return graph->stream ? graph->stream->pass(graph->stream, &context, phase, function, data, error)
                       : fail(error, PREDSUB_ERROR_USAGE, "the graph is not streamed");
}

gboolean predsub_operation_report(PredsubOperation *self, const char *phase, double fraction) {
  g_return_val_if_fail(self != NULL, FALSE);
  PredsubOperationPrivate *priv = private_of(self);
  if (phase) {
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&priv->lock);
    if (strncmp(phase, priv->progress.phase, sizeof priv->progress.phase - 1) != 0) {
      g_strlcpy(priv->progress.phase, phase, sizeof priv->progress.phase);
      priv->progress.since = g_get_monotonic_time();
    }
    priv->progress.fraction = fraction;
  }
  return !g_cancellable_is_cancelled(priv->cancellable);
}

static gboolean emit_progress(gpointer self) {
  g_mutex_lock(&private_of(self)->lock);
  Progress now = private_of(self)->progress;
  g_mutex_unlock(&private_of(self)->lock);
  double left =
      now.fraction > 0 ? seconds_since(now.since) * (1 - now.fraction) / now.fraction : -1;
  g_signal_emit(self, progress_signal, 0, now.phase, now.fraction, left);
  return G_SOURCE_CONTINUE;
}

/* Whether the operation takes a graph and gives one. */
static gboolean passes_graph_on(PredsubOperation *self) {
  return PREDSUB_OPERATION_GET_CLASS(self)->output == PREDSUB_OUTPUT_GRAPH &&
         g_object_class_find_property(G_OBJECT_GET_CLASS(self), "graph");
}

static gboolean compute(PredsubOperation *self, PredsubResult *result, GError **error) {
  PredsubOperationClass *klass = PREDSUB_OPERATION_GET_CLASS(self);
  if (!klass->compute)
    return fail(error, PREDSUB_ERROR_FAILED, "%s has nothing to compute", G_OBJECT_TYPE_NAME(self));
  if (!predsub_operation_report(self, NULL, -1) || !inputs_take(self, result, error) ||
      !worker_check_team(predsub_operation_get_thread_count(self), error))
    return FALSE;
  gint64 start = g_get_monotonic_time();
  worker_start_team(predsub_operation_get_thread_count(self));
  gboolean done = inputs_check_stores(self, FALSE, error) && klass->compute(self, result, error) &&
                  inputs_check_stores(self, TRUE, error) &&
                  result_add_sides(result, passes_graph_on(self), error) &&
                  result_check(result, error);
  if (done) inputs_report(self, result);
  result->threads = predsub_operation_get_thread_count(self);
  for (guint k = 0; k < result->table_names->len; k++)
    PREDSUB_TABLE(g_hash_table_lookup(result->tables, result->table_names->pdata[k]))->threads =
        result->threads;
  result->compute_seconds = seconds_since(start);
  return done && released_link_second(self, result, error);
}

static gpointer work(gpointer self) {
  PredsubOperationPrivate *priv = private_of(self);
  PredsubOperationClass *klass = PREDSUB_OPERATION_GET_CLASS(self);
  g_mutex_lock(&priv->lock);
  priv->runner = g_thread_self();
  g_mutex_unlock(&priv->lock);
  priv->result = g_object_new(PREDSUB_TYPE_RESULT, NULL);
  priv->result->output = klass->output;
  if (klass->tables && klass->tables->name)
    predsub_result_add_table(priv->result, klass->tables->name, NULL);
  if (!compute(self, priv->result, &priv->error) && !priv->error)
    fail(&priv->error, PREDSUB_ERROR_FAILED, "the operation failed and gave no reason");
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&priv->lock);
  priv->runner = NULL;
  priv->computing = FALSE;
  g_cond_signal(&priv->ended);
  return NULL;
}

static gboolean begin_run(PredsubOperation *self, GCancellable *cancellable, GError **error) {
  PredsubOperationPrivate *priv = private_of(self);
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&priv->lock);
  if (priv->busy)
    return fail(error, PREDSUB_ERROR_USAGE,
                "this operation is already running; make another for a second run");
  priv->busy = priv->computing = TRUE;
  priv->snapshot = settings_snapshot(priv->settings);
  priv->progress = (Progress){"starting", -1, 0};
  g_set_object(&priv->cancellable, cancellable);
  return TRUE;
}

static PredsubResult *end_run(PredsubOperation *self, GError **error) {
  PredsubOperationPrivate *priv = private_of(self);
  g_autoptr(PredsubResult) result = g_steal_pointer(&priv->result);
  g_autoptr(GError) failure = g_steal_pointer(&priv->error);
  g_autoptr(GCancellable) cancellable = g_steal_pointer(&priv->cancellable);
  g_mutex_lock(&priv->lock);
  g_autoptr(GHashTable) snapshot = g_steal_pointer(&priv->snapshot);
  priv->busy = FALSE;
  g_mutex_unlock(&priv->lock);
  if (g_cancellable_is_cancelled(cancellable))
    check_status(PS_CANCELLED, error);
  else if (failure)
    g_propagate_error(error, g_steal_pointer(&failure));
  else
    return g_steal_pointer(&result);
  return NULL;
}

/* Waits until the work ends or progress is next due. Returns whether the work goes on. */
static gboolean still_computing(PredsubOperationPrivate *priv) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&priv->lock);
  if (priv->computing)
    g_cond_wait_until(&priv->ended, &priv->lock,
                      g_get_monotonic_time() + PROGRESS_MILLISECONDS * G_TIME_SPAN_MILLISECOND);
  return priv->computing;
}

PredsubResult *predsub_operation_run(PredsubOperation *self, GCancellable *cancellable,
                                     GError **error) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), NULL);
  g_return_val_if_fail(cancellable == NULL || G_IS_CANCELLABLE(cancellable), NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  if (!begin_run(self, cancellable, error)) return NULL;
  emit_progress(self);
  GThread *thread = worker_new(work, self, &private_of(self)->error);
  if (thread) {
    while (still_computing(private_of(self))) emit_progress(self);
    g_thread_join(thread);
  }
  return end_run(self, error);
}

static gboolean return_outcome(gpointer task) {
  GError *error = NULL;
  g_source_destroy(g_task_get_task_data(task));
  PredsubResult *result = end_run(g_task_get_source_object(task), &error);
  if (result)
    g_task_return_pointer(task, result, g_object_unref);
  else
    g_task_return_error(task, error);
  g_object_unref(task);
  return G_SOURCE_REMOVE;
}

static void return_later(GTask *task) {
  g_autoptr(GSource) idle = g_idle_source_new();
  g_source_set_callback(idle, return_outcome, task, NULL);
  g_source_attach(idle, g_task_get_context(task));
}

static gpointer work_for_task(gpointer task) {
  work(g_task_get_source_object(task));
  return_later(task);
  return NULL;
}

void predsub_operation_run_async(PredsubOperation *self, GCancellable *cancellable,
                                 GAsyncReadyCallback callback, gpointer user_data) {
  g_return_if_fail(PREDSUB_IS_OPERATION(self));
  g_return_if_fail(cancellable == NULL || G_IS_CANCELLABLE(cancellable));
  GError *error = NULL;
  if (!begin_run(self, cancellable, &error)) {
    g_task_report_error(self, callback, user_data, NULL, error);
    return;
  }
  GTask *task = g_task_new(self, NULL, callback, user_data);
  GSource *timer = g_timeout_source_new(PROGRESS_MILLISECONDS);
  g_source_set_ready_time(timer, 0);
  g_source_set_callback(timer, emit_progress, self, NULL);
  g_source_attach(timer, g_task_get_context(task));
  g_task_set_task_data(task, timer, (GDestroyNotify)g_source_unref);
  /* GTask's own pool is not used, as its threads would outlive the job: see worker.h. */
  GThread *thread = worker_new(work_for_task, task, &private_of(self)->error);
  if (thread)
    g_thread_unref(thread);
  else
    return_later(task);
}

PredsubResult *predsub_operation_run_finish(PredsubOperation *self, GAsyncResult *result,
                                            GError **error) {
  g_return_val_if_fail(PREDSUB_IS_OPERATION(self), NULL);
  g_return_val_if_fail(g_task_is_valid(result, self), NULL);
  g_return_val_if_fail(error == NULL || *error == NULL, NULL);
  return g_task_propagate_pointer(G_TASK(result), error);
}
