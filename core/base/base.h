/* What every part of the core shares: status codes, the run context and its threads, checked
 * allocation, and a little arithmetic. */
#pragma once

#include "base/peers.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
  PS_OK,
  PS_NO_MEMORY,
  PS_CANCELLED,
  PS_NO_EDGES, /* the graph, or the subgraph that had to be embedded, has none */
  PS_NOT_CONVERGED,
  PS_NUMERIC,         /* LAPACK failed, or a number overflowed */
  PS_PEERS_DIFFER,    /* MPI peers disagree on numbers that each computed for itself */
  PS_SCRATCH_LOST,    /* a scratch file could not be read back */
  PS_DAMAGED,         /* a stored list does not match its checksum */
  PS_MALFORMED,       /* stored lists match their checksums, and are not those of a graph */
  PS_OUT_OF_SCALE,    /* the weights are too large or too small; see PS_MOST_STRENGTH */
  PS_TOO_MANY_EVENTS, /* to be numbered in 32 bits */
  PS_TOO_LARGE,       /* an array has too many items to be numbered in 32 bits */
} PsStatus;

/* The strongest vertex's sum of absolute weights must lie between one of these and its inverse, as
 * doubles span only 1e-308 to 1e308. An embedding takes squares of weights. A test takes variances
 * of variances, which are fourth powers. */
#define PS_MOST_STRENGTH 1e150
#define PS_MOST_TESTED_STRENGTH 1e70

static inline PsStatus ps_check_strength(double strongest, double most) {
  return strongest == 0 || (strongest >= 1 / most && strongest <= most) ? PS_OK : PS_OUT_OF_SCALE;
}

/* Returns a failure at once. For functions that own nothing at that point. */
#define PS_TRY(call)                                                                               \
  do {                                                                                             \
    PsStatus tried = (call);                                                                       \
    if (tried != PS_OK) return tried;                                                              \
  } while (0)

/* The progress callback. It may be called from any thread, and returns false to cancel the run. A
 * NULL phase reports no progress, and only asks whether to go on. The fraction is negative when the
 * total work is unknown. */
typedef bool (*PsPoll)(void *data, const char *phase, double fraction);

/* No result of the core depends on `threads`: sums run in an order that the input alone fixes. */
typedef struct {
  int threads;
  PsPoll poll; /* may be NULL */
  void *poll_data;
  bool quiet; /* an inner step: it can be cancelled, but its progress is not reported */
  PsPeers peers;
} PsContext;

PsStatus ps_progress(const PsContext *context, const char *phase, double fraction);

/* The threads worth waking for about `work` memory operations. */
int ps_threads_for(const PsContext *context, int64_t work);

/* The OpenMP team size for a loop over `parts`. It is either all threads or one, because libgomp
 * ends and starts threads whenever the size of a team changes. */
static inline int ps_team(const PsContext *context, int parts) {
  return parts > 1 ? context->threads : 1;
}

/* Long loops over rows are cut into stripes: ranges whose number depends only on the number of
 * rows. Each stripe has its own partial sum, and the partial sums are added in order. So the
 * rounding does not depend on the number of threads. */
enum { PS_MOST_STRIPES = 32 };
int ps_stripe_count(int64_t rows);

/* Cuts `count` lists, which start at `offsets`, into `parts` consecutive ranges of about equal
 * work. Returns the first list of range `part`. The work of a list is its length plus
 * `overhead`. */
int64_t ps_split_evenly(const int64_t *offsets, int64_t count, int64_t overhead, int64_t part,
                        int64_t parts);

/* Cache-aligned memory, released by free(). NULL when the size overflows or cannot be had. */
void *ps_alloc(int64_t count, size_t size);
void *ps_alloc_zero(int64_t count, size_t size);

/* Faults in newly allocated memory in parallel, with different huge pages for each thread. Without
 * this, several threads fault on the same page, and all wait while the kernel zeroes it. Some bytes
 * are overwritten. */
void ps_touch(const PsContext *context, void *memory, int64_t bytes);

/* Returns to the system the huge pages that lie wholly within a range of an allocation. The range
 * must not be read again. */
void ps_release(void *memory, int64_t bytes);

/* realloc() that leaves `*memory` as it was on failure. `memory` is the address of a pointer. */
PsStatus ps_resize(void *memory, int64_t count, size_t size);

static inline int64_t ps_min(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t ps_max(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t ps_ceil_div(int64_t a, int64_t b) { return (a + b - 1) / b; }

/* The first index in the ascending `list` whose value is at least `value`. */
static inline int64_t ps_lower_bound(const int32_t *list, int64_t count, int64_t value) {
  int64_t first = 0;
  while (count > 0) {
    int64_t half = count / 2;
    bool right = list[first + half] < value;
    first += right ? count - half : 0;
    count = half;
  }
  return first;
}

static inline double ps_dot(const double *a, const double *b, int64_t count) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int64_t i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}
