/* The inner loops, once for each instruction set. The best one is chosen at run time.
 *
 * A panel is a tall matrix of four columns, stored by rows: a row is one 256-bit vector, so a
 * sparse product spends one load and one addition on an entry. A tile is 4 x 4, stored by rows. */
#pragma once

#include "base/random.h"
#include "graph/slices.h"

enum { PS_PANEL = 4, PS_TILE = PS_PANEL * PS_PANEL, PS_GROUP = 4 };
enum { PS_LANES = 64, PS_RUN = 1024, PS_SMALL_ORDER = 128, PS_VARIATES = 256 };

/* An even number of rows of up to PS_GROUP panels. */
typedef struct {
  const double *data;
  int64_t rows;
  int64_t stride; /* doubles from one panel to the next */
  int count;
} PsGroup;

/* A row times a weight, which is negated in the lanes whose bits are set. */
typedef struct {
  uint64_t flips;
  double weight;
  const double *row;
} PsSignedTerm;

/* Scattered entries of A. */
typedef struct {
  int count;
  int32_t rows[PS_RUN + 1], columns[PS_RUN + 1];
  double weights[PS_RUN];
} PsEntries;

typedef struct {
  const char *name;
  /* Rows [begin, end) of the panel y = A x. */
  void (*multiply)(const PsGraph *graph, int64_t begin, int64_t end, const double *x, double *y);
  /* The same for the rows in slices [begin, end). The row of x after the last must be zero. */
  void (*multiply_slices)(const PsSlices *slices, int64_t begin, int64_t end, const double *x,
                          double *y);
  /* tiles[p] += v_p' w. */
  void (*dots)(PsGroup v, const double *w, double *tiles);
  /* w = the sum of v_p tiles[p], plus w itself if `add`. A group of one panel may be w. */
  void (*combine)(PsGroup v, const double *tiles, bool add, double *w);
  /* out[targets[k] - first] += weights[k] * row, for rows of `width`, a multiple of 4. Weights may
   * be NULL. Stops at the first target that is `limit` or more, and returns how many it took. */
  int64_t (*scatter)(const int32_t *targets, const double *weights, int64_t count, int64_t first,
                     int64_t limit, const double *row, int width, double *out);
  /* Writes the non-negative place[targets[k]] to `out`, which has room for `count`; counts them. */
  int64_t (*relabel)(const int32_t *targets, int64_t count, const int32_t *place, int32_t *out);
  /* Adds columns [first, first + 4) of the terms, in each lane, to sums[column * 64 + lane]. */
  void (*signed_sums)(const PsSignedTerm *terms, int count, int64_t first, double *sums);
  /* out[k] = left[pairs[2k]] . right[pairs[2k + 1]], for rows of `width`, a multiple of 4. */
  void (*row_products)(const double *left, const double *right, int64_t width, const int32_t *pairs,
                       int count, double *out);
  /* y[rows[k]] += weights[k] * x[columns[k]], on four columns of matrices whose rows are `step`
   * apart. */
  void (*add_entries)(const PsEntries *entries, const double *x, double *y, int64_t step);
  /* As ps_dense_eigen, up to PS_SMALL_ORDER. False if it did not converge. */
  bool (*small_eigen)(int64_t order, double *matrix, double *values);
  /* PS_VARIATES independent numbers of each kind: uniform on (0, 1), and exponential of mean 1. */
  void (*draw_variates)(PsRandom *random, double *units, double *exponentials);
} PsKernels;

/* The kernels in use: the best that this processor runs, unless the environment variable
 * PREDSUB_KERNELS names a lesser set. */
const PsKernels *ps_kernels(void);

/* "portable", "avx2" or "avx512"; NULL when this processor cannot run them. */
const PsKernels *ps_kernels_named(const char *name);

extern const PsKernels ps_kernels_portable, ps_kernels_avx2, ps_kernels_avx512;

/* Starts to fetch an adjacency list that the processor could not have guessed. */
static inline void ps_prefetch_entries(const PsGraph *graph, int64_t begin, int64_t end) {
  enum { LINE = 16, MOST = 32 * LINE };
  for (int64_t entry = begin; entry < ps_min(end, begin + MOST); entry += LINE)
    __builtin_prefetch(graph->targets + entry);
}

/* The compiler makes the best of this in each instruction set. */
static inline void ps_add_entries(const PsEntries *entries, const double *restrict x,
                                  double *restrict y, int64_t step) {
  enum { AHEAD = 40 };
  typedef double Row
      __attribute__((vector_size(PS_PANEL * sizeof(double)), aligned(sizeof(double)), may_alias));
  for (int k = 0, count = entries->count; k < count; k++) {
    if (k + AHEAD < count) {
      __builtin_prefetch(x + entries->columns[k + AHEAD] * step);
      __builtin_prefetch(y + entries->rows[k + AHEAD] * step);
    }
    *(Row *)(y + entries->rows[k] * step) +=
        entries->weights[k] * *(const Row *)(x + entries->columns[k] * step);
  }
}
