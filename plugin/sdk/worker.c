#include "worker.h"

#include "base/platform.h"
#include "support.h"
#include "support/control-group.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>

typedef struct {
  gboolean (*job)(gpointer data, GError **error);
  gpointer data;
  GError **error;
  gboolean done;
} Call;

static gpointer run_call(gpointer data) {
  Call *call = data;
  call->done = call->job(call->data, call->error);
  return NULL;
}

GThread *worker_new(GThreadFunc body, gpointer data, GError **error) {
  GThread *thread = g_thread_try_new("predsub", body, data, NULL);
  if (!thread)
    fail(error, PREDSUB_ERROR_MEMORY,
         "the system refused a new thread; raise the limit on memory (ulimit -v or -d) or on "
         "processes (ulimit -u)");
  return thread;
}

gboolean worker_call(gboolean (*job)(gpointer data, GError **error), gpointer data,
                     GError **error) {
  Call call = {job, data, error, FALSE};
  GThread *thread = worker_new(run_call, &call, error);
  if (!thread) return FALSE;
  g_thread_join(thread);
  return call.done;
}

int worker_default_threads(void) {
  /* OpenBLAS maps 128 MB for each thread. Allowing four times that leaves most of a limited address
   * space for the graph. */
  const double bytes_a_thread = 512 << 20;
  /* omp_get_max_threads() would not do: OpenBLAS's OpenMP build changes it, and so do we. */
  const char *wish = g_getenv("OMP_NUM_THREADS");
  double threads = wish ? floor(g_ascii_strtod(wish, NULL)) : 0;
  if (!(threads >= 1)) threads = fmin(omp_get_num_procs(), ceil(control_group_own().processors));
  return (int)CLAMP(address_space_limit() / bytes_a_thread, 1, MIN(threads, WORKER_MOST_THREADS));
}

gboolean worker_check_team(int threads, GError **error) {
  pthread_attr_t usual;
  size_t stack = 0;
  if (threads < 2 || pthread_attr_init(&usual) != 0) return TRUE;
  pthread_attr_getstacksize(&usual, &stack);
  pthread_attr_destroy(&usual);
  return check_address_space(threads, (int)(stack >> 20) + 1, "a stack", error);
}

void worker_start_team(int threads) {
  /* Under a limit on memory, start the threads now, while there is still room for their stacks. */
  if (threads > 1 && isfinite(address_space_limit())) {
#pragma omp parallel num_threads(threads)
    sched_yield();
  } else {
    ps_spread_team(threads);
  }
}
