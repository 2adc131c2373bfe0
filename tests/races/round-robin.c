/* On a busy machine, one thread often takes every chunk of a short schedule(dynamic) loop before
 * the others wake, and a race between chunks goes unseen. These stand in front of the functions of
 * LLVM's OpenMP runtime that begin such loops, and have the chunks dealt to the threads in turn. */
#include <dlfcn.h>
#include <stdint.h>

enum { STATIC_CHUNKED = 33 }; /* kmp_sch_static_chunked in the runtime */

#define DEAL_IN_TURN(suffix, Index, Step)                                                          \
  void begin_##suffix(void *place, int32_t thread, int schedule, Index first, Index last,          \
                      Step step, Step chunk) __asm__("__kmpc_dispatch_init_" #suffix);             \
  void begin_##suffix(void *place, int32_t thread, int schedule, Index first, Index last,          \
                      Step step, Step chunk) {                                                     \
    __typeof__(&begin_##suffix) next = dlsym(RTLD_NEXT, "__kmpc_dispatch_init_" #suffix);          \
    next(place, thread, STATIC_CHUNKED, first, last, step, chunk);                                 \
  }

DEAL_IN_TURN(4, int32_t, int32_t)
DEAL_IN_TURN(4u, uint32_t, int32_t)
DEAL_IN_TURN(8, int64_t, int64_t)
DEAL_IN_TURN(8u, uint64_t, int64_t)
