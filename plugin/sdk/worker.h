/* Threads of our own for parallel work.
 *
 * libgomp keeps a pool for each thread that has run a parallel region, and hangs when a forked
 * child uses the pool of its parent. So no region runs on a host's thread: each job gets a new
 * thread, whose pool ends with it. */
#pragma once

#include <glib.h>

enum { WORKER_MOST_THREADS = 128 }; /* the most threads that may call OpenBLAS at once */

/* A new thread that runs `body`, or NULL. The error names the limits that can be the cause. */
GThread *worker_new(GThreadFunc body, gpointer data, GError **error);

/* Runs `job` on a new thread and waits for it. */
gboolean worker_call(gboolean (*job)(gpointer data, GError **error), gpointer data, GError **error);

/* Fails if a limit on memory leaves no room for the stacks of an OpenMP team of this size. libgomp
 * would end the process in that case. */
gboolean worker_check_team(int threads, GError **error);

/* Starts the calling thread's OpenMP team ahead of the work. On a machine with few processors, it
 * moves each member to a different one. */
void worker_start_team(int threads);

/* OMP_NUM_THREADS, or else the number of processors that this process and its control group may
 * use. It is lower under a limit on virtual memory. */
int worker_default_threads(void);

static inline double seconds_since(gint64 start) {
  return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}
