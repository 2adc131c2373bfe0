#include "process.h"

#include "base/platform.h"

#include <gmodule.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef PS_LINUX
/* When OpenBLAS is loaded, each thread of its pool maps 128 MB, and retries for ever if that fails.
 * Only an environment variable can keep the pool from starting. So under a limit on memory, the
 * program executes itself again with that variable set. This runs before any library is
 * initialised. */
static void restart_without_blas_pool(int count, char **arguments, char **environment) {
  enum { MOST_VARIABLES = 4096 };
  static char setting[] = "OPENBLAS_NUM_THREADS=1", *changed[MOST_VARIABLES + 2] = {setting};
  struct rlimit space, data;
  if (getrlimit(RLIMIT_AS, &space) != 0 || getrlimit(RLIMIT_DATA, &data) != 0 ||
      (space.rlim_cur == RLIM_INFINITY && data.rlim_cur == RLIM_INFINITY))
    return;
  for (int k = 0, kept = 1; environment[k]; k++) {
    if (k == MOST_VARIABLES || strcmp(environment[k], setting) == 0) return;
    if (strncmp(environment[k], setting, strlen(setting) - 1) != 0)
      changed[kept++] = environment[k];
  }
  execve("/proc/self/exe", arguments, changed);
}

__attribute__((section(".preinit_array"),
               used)) static void (*const before_libraries)(int, char **,
                                                            char **) = restart_without_blas_pool;
#endif

/* When OpenBLAS is loaded it starts a pool of threads that spin for a tenth of a second, which is
 * longer than most runs and doubles their time. This process never needs that pool. */
static void stop_blas_pool(void) {
  void (*set_threads)(int) = NULL;
  int (*shut_down)(void) = NULL;
  GModule *self = g_module_open(NULL, 0);
  if (g_module_symbol(self, "openblas_set_num_threads", (gpointer *)&set_threads) &&
      g_module_symbol(self, "blas_thread_shutdown_", (gpointer *)&shut_down)) {
    set_threads(1);
    shut_down();
  }
}

void process_tune(void) {
  stop_blas_pool();
  ps_tune_heap();
}
