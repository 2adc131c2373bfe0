#include "serial-blas.h"

#include "base/platform.h"
#include "support.h"
#include "worker.h"

#include <cblas.h>
#include <math.h>
#include <omp.h>

/* The work space that OpenBLAS maps for each call in progress, rounded up. */
enum { BUFFER_MEGABYTES = 129 };

static GMutex blas_lock;
static int blas_guards, host_blas_threads;

/* If OpenBLAS cannot map a work space, it retries for ever or ends the process. It keeps the work
 * spaces that it has mapped. So under a limit on the address space, this fails unless one for each
 * thread fits. It also maps them before the work begins, if OpenBLAS exports the means. */
static gboolean claim_buffers(int threads, GError **error) {
  static int claimed;
  if (threads <= claimed || isinf(address_space_limit())) return TRUE;
  if (!check_address_space(threads - claimed, BUFFER_MEGABYTES, "OpenBLAS", error)) return FALSE;
  void *(*blas_memory_alloc)(int) =
      ps_library_function(openblas_get_num_threads, "blas_memory_alloc");
  void (*blas_memory_free)(void *) =
      ps_library_function(openblas_get_num_threads, "blas_memory_free");
  if (!blas_memory_alloc || !blas_memory_free) return TRUE;
  void *buffers[WORKER_MOST_THREADS];
  for (int k = 0; k < threads; k++) buffers[k] = blas_memory_alloc(0);
  for (int k = 0; k < threads; k++) blas_memory_free(buffers[k]);
  claimed = threads;
  return TRUE;
}

gboolean serial_blas_begin(SerialBlas *guard, PredsubOperation *operation, GError **error) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&blas_lock);
  if (!claim_buffers(predsub_operation_get_thread_count(operation), error)) return FALSE;
  if (blas_guards++ == 0) {
    host_blas_threads = openblas_get_num_threads();
    /* Setting it starts OpenBLAS's pool if that is down, as it is after a fork. */
    if (host_blas_threads > 1) openblas_set_num_threads(1);
  }
  /* OpenBLAS's OpenMP build follows the calling thread's setting instead. Changing that is safe:
   * the thread belongs to the operation, and each of our parallel loops gives its own
   * num_threads. */
  omp_set_num_threads(1);
  guard->held = TRUE;
  return TRUE;
}

void serial_blas_end(SerialBlas *guard) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&blas_lock);
  if (guard->held && --blas_guards == 0 && host_blas_threads > 1)
    openblas_set_num_threads(host_blas_threads);
}
