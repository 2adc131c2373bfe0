/* Threads of our own for parallel work.
 *
 * libgomp keeps a pool for each thread that has run a parallel region, and hangs when a forked
 * child uses the pool of its parent. So no region runs on a host's thread: each job gets a new
 * thread, whose pool ends with it. */
#pragma once

#include <glib.h>

enum { WORKER_MOST_THREADS = 128 }; /* what OpenBLAS builds allow to call at once */

/* A new thread that runs `body`, or NULL. The error names the limits that can be the cause. */
GThread *worker_new(GThreadFunc body, gpointer data, GError **error);

/* Runs `job` on a new thread and waits for it. */
gboolean worker_call(gboolean (*job)(gpointer data, GError **error), gpointer data, GError **error);

/* Refuses a team that a limit on memory has no room for. libgomp would end the process. */
gboolean worker_check_team(int threads, GError **error);

/* Starts this thread's team, each member on a processor of its own. */
void worker_start_team(int threads);

/* OMP_NUM_THREADS, or the processors that this process and its control group may use; fewer under a
 * limit on memory. */
int worker_default_threads(void);

static inline double seconds_since(gint64 start) {
  return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}
