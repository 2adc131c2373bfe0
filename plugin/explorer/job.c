#include "job.h"

static void on_progress(PredsubOperation *operation, const char *phase, double fraction,
                        double left, Job *job) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&job->lock);
  g_free(job->phase);
  job->phase = g_strdup(phase);
  job->fraction = fraction;
  job->seconds_left = left;
}

static void watch(PredsubOperation *operation, gpointer job) {
  g_signal_connect(operation, "progress", G_CALLBACK(on_progress), job);
}

static void work_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Job *job = data;
  GError *error = NULL;
  gpointer made = job->work(job->data, &(Runner){cancellable, watch, job}, &error);
  if (made)
    g_task_return_pointer(task, made, NULL);
  else
    g_task_return_error(task, error);
}

static void on_ended(GObject *source, GAsyncResult *outcome, gpointer data) {
  Job *job = data;
  g_autoptr(GError) error = NULL;
  gpointer made = g_task_propagate_pointer(G_TASK(outcome), &error);
  g_clear_object(&job->running);
  job->failure = made ? NULL : g_strdup(error->message);
  job->finish(job->data, made);
}

void job_start(Job *job, gpointer (*work)(gpointer data, const Runner *runner, GError **error),
               void (*finish)(gpointer data, gpointer made), gpointer data) {
  g_clear_pointer(&job->failure, g_free);
  job->running = g_cancellable_new();
  job->work = work;
  job->finish = finish;
  job->data = data;
  on_progress(NULL, "starting", -1, -1, job);
  g_autoptr(GTask) task = g_task_new(NULL, job->running, on_ended, job);
  g_task_set_check_cancellable(task, FALSE); /* work that was finished in time stands */
  g_task_set_task_data(task, job, NULL);
  g_task_run_in_thread(task, work_in_thread);
}

void job_clear(Job *job) {
  g_cancellable_cancel(job->running);
  while (job->running) g_main_context_iteration(NULL, TRUE);
  g_clear_pointer(&job->phase, g_free);
  g_clear_pointer(&job->request, json_object_unref);
  g_clear_pointer(&job->failure, g_free);
}

JsonObject *job_describe(Job *job) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&job->lock);
  JsonObject *state = json_object_new();
  json_object_set_boolean_member(state, "running", job->running != NULL);
  json_object_set_string_member(state, "phase", job->phase);
  json_object_set_double_member(state, "fraction", job->fraction);
  json_object_set_double_member(state, "secondsLeft", job->seconds_left);
  json_object_set_string_member(state, "failure", job->failure);
  json_object_set_object_member(state, "request",
                                job->request ? json_object_ref(job->request) : json_object_new());
  return state;
}
