#include "base/platform.h"

#include "base/scratch.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef PS_LINUX
#include <fcntl.h>
#include <malloc.h>
#include <omp.h>
#include <sched.h>
#include <sys/mman.h>

void ps_sort_with(void *items, size_t count, size_t size,
                  int (*compare)(const void *a, const void *b, void *data), void *data) {
  qsort_r(items, count, size, compare, data);
}

void ps_advise_huge_pages(void *memory, size_t bytes) { madvise(memory, bytes, MADV_HUGEPAGE); }

/* Page faults on small pages cost as much as the arithmetic on them, most of all in a virtual
 * machine. So all threads share one heap, and its start is put on huge pages. Large blocks are
 * mapped separately: they get huge pages of their own, which go back to the kernel when they are
 * freed. */
void ps_tune_heap(void) {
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
  if (block) ps_advise_huge_pages(block - (uintptr_t)block % (uintptr_t)getpagesize(), START);
  free(block);
}

/* With few processors, the kernel often starts a thread on its parent's processor. libgomp's
 * threads then busy-wait for each other for several scheduler ticks, which can take longer than a
 * whole embedding. libgomp does not busy-wait in a team that has more threads than there are
 * processors. So such a team is started. Each member pins itself to the next processor, waits for
 * the others, and then removes the pin. */
void ps_spread_team(int threads) {
  enum { FEW = 16 };
  cpu_set_t allowed;
  int home = sched_getcpu();
  if (threads < 2 || home < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0 ||
      CPU_COUNT(&allowed) > FEW || CPU_COUNT(&allowed) < threads)
    return;
#pragma omp parallel num_threads(CPU_COUNT(&allowed) + 1)
  {
    size_t processor = (size_t)home;
    for (int member = omp_get_thread_num(); member > 0;
         member -= CPU_ISSET(processor, &allowed) != 0)
      processor = (processor + 1) % CPU_SETSIZE;
    cpu_set_t own;
    CPU_ZERO(&own);
    CPU_SET(processor, &own);
    sched_setaffinity(0, sizeof own, &own);
#pragma omp barrier
    sched_setaffinity(0, sizeof allowed, &allowed);
  }
}

int ps_open_unnamed(const char *folder) {
  return access("/proc/self/fd", X_OK) == 0 ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)
                                            : -1;
}

bool ps_name_file(int file, const char *path) {
  char handle[32];
  (void)snprintf(handle, sizeof handle, "/proc/self/fd/%d", file);
  return linkat(AT_FDCWD, handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

int ps_open_in_memory(void) { return memfd_create("predsub", 0); }

void ps_start_writeback(int file) { sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE); }

static char *own_program(void) { return realpath("/proc/self/exe", NULL); }
#else
/* The systems disagree on the arguments of qsort_r. */
typedef struct {
  int (*compare)(const void *a, const void *b, void *data);
  void *data;
} Comparison;

static _Thread_local Comparison comparison;

static int compare_with_data(const void *a, const void *b) {
  return comparison.compare(a, b, comparison.data);
}

void ps_sort_with(void *items, size_t count, size_t size,
                  int (*compare)(const void *a, const void *b, void *data), void *data) {
  comparison = (Comparison){compare, data};
  qsort(items, count, size, compare_with_data);
}

void ps_advise_huge_pages(void *memory, size_t bytes) {}

void ps_tune_heap(void) {}

void ps_spread_team(int threads) {}

int ps_open_unnamed(const char *folder) { return -1; }

bool ps_name_file(int file, const char *path) {
  errno = ENOTSUP;
  return false;
}

int ps_open_in_memory(void) { return ps_scratch_open(); }

void ps_start_writeback(int file) {}

static char *own_program(void) { return NULL; }
#endif

#ifdef __APPLE__
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

bool ps_same_modification_time(const struct stat *a, const struct stat *b) {
  return a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

bool ps_same_change_time(const struct stat *a, const struct stat *b) {
  return a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

/* Cuts the file's name off an absolute path, which may be NULL. */
static char *folder_of(char *path) {
  char *slash = path ? strrchr(path, '/') : NULL;
  if (slash) slash[slash == path] = '\0';
  return path;
}

/* The program that a shell runs for `name`. */
static char *find_program(const char *name) {
  if (strchr(name, '/')) return realpath(name, NULL);
  for (const char *folder = getenv("PATH"); folder;) {
    char path[PATH_MAX];
    struct stat status;
    int length = (int)strcspn(folder, ":");
    if (snprintf(path, sizeof path, "%.*s/%s", length ? length : 1, length ? folder : ".", name) <
            PATH_MAX &&
        stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0)
      return realpath(path, NULL);
    folder = folder[length] ? folder + length + 1 : NULL;
  }
  return NULL;
}

char *ps_program_folder(const char *name) {
  char *path = own_program();
  return folder_of(path ? path : find_program(name));
}

char *ps_library_folder(const void *address) {
  Dl_info library;
  return dladdr(address, &library) ? folder_of(realpath(library.dli_fname, NULL)) : NULL;
}

void *ps_library_function(const void *address, const char *name) {
  Dl_info library;
  void *handle =
      dladdr(address, &library) ? dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  void *function = handle ? dlsym(handle, name) : NULL;
  if (handle) dlclose(handle);
  return function;
}
