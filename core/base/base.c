#include "base/base.h"

#include "base/platform.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20, WORK_PER_THREAD = 16384 };

PsStatus ps_progress(const PsContext *context, const char *phase, double fraction) {
  if (!context->poll) return PS_OK;
  return context->poll(context->poll_data, context->quiet ? NULL : phase, fraction) ? PS_OK
                                                                                    : PS_CANCELLED;
}

int ps_threads_for(const PsContext *context, int64_t work) {
  return (int)ps_max(1, ps_min(context->threads, work / WORK_PER_THREAD));
}

int ps_stripe_count(int64_t rows) {
  enum { ROWS_A_PAIR = 2048 }; /* stripes come in pairs, so that two threads get equal shares */
  return (int)ps_max(2, ps_min(PS_MOST_STRIPES, 2 * ps_ceil_div(rows, ROWS_A_PAIR)));
}

int64_t ps_split_evenly(const int64_t *offsets, int64_t count, int64_t overhead, int64_t part,
                        int64_t parts) {
  int64_t low = 0, high = count, goal = (offsets[count] + overhead * count) * part / parts;
  while (low < high) {
    int64_t middle = (low + high) / 2;
    if (offsets[middle] + overhead * middle < goal)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static bool byte_count(int64_t count, size_t size, size_t *bytes) {
  if (count < 0 || (uint64_t)count > PTRDIFF_MAX / 2 / size) return false;
  *bytes = count > 0 ? (size_t)count * size : 1;
  return true;
}

void *ps_alloc(int64_t count, size_t size) {
  size_t bytes = 0;
  void *memory = NULL;
  if (!byte_count(count, size, &bytes)) return NULL;
  /* Faulting in small pages costs more than most of the kernels that then use them, so large blocks
   * get huge pages. In a virtual machine, faulting in one huge page costs less than faulting in a
   * sixteenth of its size as small pages. So the size is rounded up to a whole huge page if at
   * least a sixteenth of that page is used. */
  bool huge = bytes >= HUGE_PAGE / 2;
  if (huge && bytes % HUGE_PAGE >= HUGE_PAGE / 16) bytes += HUGE_PAGE - bytes % HUGE_PAGE;
  if (posix_memalign(&memory, huge ? HUGE_PAGE : CACHE_LINE, bytes) != 0) return NULL;
  if (huge) ps_advise_huge_pages(memory, bytes);
  return memory;
}

void *ps_alloc_zero(int64_t count, size_t size) {
  void *memory = ps_alloc(count, size);
  return memory ? memset(memory, 0, (size_t)count * size) : NULL;
}

void ps_touch(const PsContext *context, void *memory, int64_t bytes) {
#pragma omp parallel for num_threads(ps_team(context, 1 + (bytes > HUGE_PAGE))) schedule(static)
  for (int64_t at = 0; at < bytes; at += HUGE_PAGE) ((volatile char *)memory)[at] = 0;
}

void ps_release(void *memory, int64_t bytes) {
  int64_t skipped = (int64_t)(-(uintptr_t)memory % HUGE_PAGE),
          whole = (bytes - skipped) / HUGE_PAGE * HUGE_PAGE;
  if (whole > 0) madvise((char *)memory + skipped, (size_t)whole, MADV_DONTNEED);
}

PsStatus ps_resize(void *memory, int64_t count, size_t size) {
  size_t bytes = 0;
  void *block = NULL;
  if (!byte_count(count, size, &bytes)) return PS_NO_MEMORY;
  memcpy(&block, memory, sizeof block);
  block = realloc(block, bytes);
  if (!block) return PS_NO_MEMORY;
  memcpy(memory, &block, sizeof block);
  return PS_OK;
}
