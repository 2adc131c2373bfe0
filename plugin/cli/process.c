#include "process.h"

#include <gmodule.h>
#include <malloc.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
/* As OpenBLAS is loaded, each thread of its pool maps 128 MB, and tries again for ever if it
 * cannot. Only the environment can prevent that pool, so under a limit on memory the program starts
 * anew with the variable set. This runs before any library is initialised. */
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
static void dismiss_blas_pool(void) {
  void (*set_threads)(int) = NULL;
  int (*shut_down)(void) = NULL;
  GModule *self = g_module_open(NULL, 0);
  if (g_module_symbol(self, "openblas_set_num_threads", (gpointer *)&set_threads) &&
      g_module_symbol(self, "blas_thread_shutdown_", (gpointer *)&shut_down)) {
    set_threads(1);
    shut_down();
  }
}

/* Small pages from the kernel cost as much as the arithmetic on them, most of all in a virtual
 * machine, so there is one heap and it starts on huge pages. Large blocks are kept out of it: they
 * get huge pages of their own, and give them back when they are freed. */
static void tune_heap(void) {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  enum { START = 24 << 20, USUAL_PAD = 128 << 10 };
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, 2 << 20);
  mallopt(M_TRIM_THRESHOLD, 2 * START);
  mallopt(M_TOP_PAD, START);
  char *block = malloc(1 << 20);
  mallopt(M_TOP_PAD, USUAL_PAD);
  if (block) madvise(block - (uintptr_t)block % (uintptr_t)getpagesize(), START, MADV_HUGEPAGE);
  free(block);
#endif
}

void process_tune(void) {
  dismiss_blas_pool();
  tune_heap();
}
