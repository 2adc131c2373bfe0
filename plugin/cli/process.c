#include "process.h"

#include <gmodule.h>
#include <malloc.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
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

/* Page faults on small pages cost as much as the arithmetic on them, most of all in a virtual
 * machine. So all threads share one heap, and its start is put on huge pages. Large blocks are
 * mapped separately: they get huge pages of their own, which go back to the kernel when they are
 * freed. */
static void tune_heap(void) {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  enum {
    START = 24 << 20,      /* bytes at the start of the heap that get huge pages */
    LARGE_BLOCK = 2 << 20, /* the size of a huge page on x86-64 */
    USUAL_PAD = 128 << 10, /* glibc's default for M_TOP_PAD */
  };
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
  mallopt(M_TRIM_THRESHOLD, 2 * START);
  /* With this padding, one allocation from the heap grows it by START bytes. */
  mallopt(M_TOP_PAD, START);
  char *block = malloc(LARGE_BLOCK / 2);
  mallopt(M_TOP_PAD, USUAL_PAD);
  if (block) madvise(block - (uintptr_t)block % (uintptr_t)getpagesize(), START, MADV_HUGEPAGE);
  free(block);
#endif
}

void process_tune(void) {
  stop_blas_pool();
  tune_heap();
}
