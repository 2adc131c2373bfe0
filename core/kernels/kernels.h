/* The inner loops, compiled once for each instruction set. The best set is chosen at run time.
 *
 * Most of them work on panels. A panel is a tall matrix of a few columns, stored by rows, so that a
 * sparse product spends one vector load and one addition on each entry. A row is 32 bytes: 4
 * columns in double precision, or 8 in single. A tile is a square matrix as wide as a panel, stored
 * by rows. */
#pragma once

#include "base/base.h"
#include "base/random.h"
#include "kernels/hub-kernels.h"
#include "kernels/shortlist.h"

typedef enum { PS_DOUBLE, PS_SINGLE, PS_PRECISIONS } PsPrecision;

enum {
  PS_PANEL_ROW_BYTES = 32,
  PS_DOUBLE_PANEL = 4,
  PS_SINGLE_PANEL = 8,
  PS_DOUBLE_TILE = PS_DOUBLE_PANEL * PS_DOUBLE_PANEL,
  PS_SINGLE_TILE = PS_SINGLE_PANEL * PS_SINGLE_PANEL,
  PS_GROUP = 4,          /* the most panels that a dense kernel takes at once */
  PS_ROW_MULTIPLE = 8,   /* dense kernels take rows in multiples of this */
  PS_FLOATS_AHEAD = 512, /* how far ahead dense kernels prefetch, as panels seldom fit the cache */
  PS_LINE = 16,          /* floats in a cache line */
  PS_SLICE = 4,          /* rows in a slice */
  PS_COIN_LANES = 64,    /* replicates computed together, one for each bit of a word */
  PS_SHORT_VECTOR = 16,  /* short integers in a vector */
  PS_SCREEN_STEP = 8,    /* pairs that are screened together */
  PS_SMALL_ORDER = 192,  /* the largest matrix for `small_eigen` */
  PS_VARIATES = 256,     /* random numbers of each kind in one call */
};

/* `columns`, rounded up to the whole vectors that kernels on rows of doubles need. */
static inline int ps_padded_width(int columns) {
  return (int)ps_ceil_div(columns, PS_DOUBLE_PANEL) * PS_DOUBLE_PANEL;
}

/* A sparse matrix in compressed rows. */
typedef struct {
  const int64_t *offsets; /* where each row starts, and where the last ends */
  const int32_t *targets; /* the column of each entry */
  const double *weights;  /* its value; NULL when all are 1 */
  bool cached; /* the panel that it multiplies is in the cache, so no prefetching is needed */
} PsSparse;

/* A sparse matrix in slices of four rows, whose entries are interleaved. See linalg/slices.h. */
typedef struct {
  int64_t count;
  int32_t *rows;    /* four a slice */
  int64_t *offsets; /* count + 1 */
  int32_t *targets;
  double *weights; /* NULL when all are 1 */
} PsSlices;

/* Some rows of up to PS_GROUP panels. */
typedef struct {
  const void *data;
  int64_t rows;   /* a multiple of PS_ROW_MULTIPLE */
  int64_t stride; /* numbers from one panel to the next */
  int count;
} PsGroup;

/* The kernels on panels of one precision. Every `void *` points to numbers of that precision. */
typedef struct {
  /* Sets rows [begin, end) of the panel y to those of A x, or adds those to them. */
  void (*multiply)(PsSparse a, int64_t begin, int64_t end, const void *x, bool add, void *y);
  /* y = A x for the rows in slices [begin, end). The row of x after the last must be zero. */
  void (*multiply_slices)(const PsSlices *slices, int64_t begin, int64_t end, const void *x,
                          void *y);
  /* tiles[p] += v_p' w, for each panel p of the group. */
  void (*dots)(PsGroup v, const void *w, double *tiles);
  /* w = the sum of v_p tiles[p], plus w itself if `add`. A group of one panel may be w. */
  void (*combine)(PsGroup v, const void *tiles, bool add, void *w);
} PsPanelKernels;

/* A matrix of floats, stored by rows. See linalg/wide.h. */
typedef struct {
  float *data;
  int64_t rows;
  int width; /* a multiple of PS_LINE */
} PsWide;

/* y = scale diag(left) A diag(right) x + keep y. A NULL diagonal is the identity. If `keep` is 0, y
 * is not read. The entries of A need not fit the range of a float, provided that the scaled entries
 * do. */
typedef struct {
  PsWide x, y;
  double scale;
  float keep;
  const double *left;
  const double *right;
} PsWideProduct;

/* A matrix of floats, with the distances between its rows and between its columns. */
typedef struct {
  const float *data;
  int64_t rows, columns;
  int64_t row_step, column_step;
} PsStrided;

/* The kernels on the block of the hubs. B is its part in the rows of the other vertices. */
typedef struct {
  /* Looks up `count` targets in `table`, and appends to `kept` the places other than `none`.
   * before[k] gets the number of places kept before target k, starting from before[0]. */
  void (*keep_places)(const int32_t *targets, int64_t count, const void *table, uint32_t none,
                      PsPlaces kept, uint32_t *before);
  /* y = A x + g, for the panels' rows [begin, end). */
  void (*multiply)(const PsHubRows *a, int64_t begin, int64_t end, const float *x, const float *g,
                   float *y);
  /* g += B' B z, for the window's rows that have several entries. Each row of z is followed by
   * that of g, so that the two share a cache line. */
  void (*add_gram)(const PsWindow *b, float *rows);
  /* Sets the window's rows of the vectors, and of their coarse copy, to B x. The matrix x is stored
   * by rows, which fill whole pairs of panels. */
  void (*predict)(const PsWindow *b, const float *x, const PsSweep *sweep);
  /* Adds A times `coarse`, divided by the eigenvalues, to `count` rows of the vectors. `rows` lists
   * them, numbered from `first`. Adds to `overlaps` each updated column's inner product with what
   * was added to it. */
  void (*correct)(PsSparse a, int64_t entries, int64_t first, const uint16_t *rows, int count,
                  const PsSweep *sweep, float *overlaps);
} PsHubKernels;

/* A row times a weight, for 64 replicates at once. The weight is negated in each replicate whose
 * bit is set in `flips`. */
typedef struct {
  uint64_t flips;
  double weight;
  const double *row;
} PsSignedTerm;

/* Entries of a matrix, in any order. Entry k is at rows[2k] and columns[2k], so both arrays can
 * point into one edge list. */
typedef struct {
  int64_t count;
  const int32_t *rows;
  const int32_t *columns;
  const double *weights; /* NULL when all are 1 */
} PsEntries;

/* The arguments of `screen_pairs`: two matrices of 16-bit integers, and the slope and offset of the
 * threshold that the inner products of their rows are compared with. */
typedef struct {
  const int16_t *left;
  const int16_t *right;
  int64_t width; /* a multiple of PS_SHORT_VECTOR */
  float slope;
  float offset;
} PsScreen;

/* A Givens rotation of the rows `row` and `row` + 1. */
typedef struct {
  double cosine;
  double sine;
  int64_t row;
} PsTurn;

/* The eigenvalues of a small symmetric matrix, and what its eigenvectors can be made from. */
typedef struct {
  int64_t order;
  double *matrix;   /* which is replaced by the reflectors that make it tridiagonal */
  int64_t tail;     /* how many last coordinates of each eigenvector are wanted; a multiple of 4 */
  double tolerance; /* relative to an eigenvalue */
  double *values;   /* ascending */
  double *tails;    /* a row for each value */
  PsTurn *turns;    /* the rotations that then make it diagonal */
  int64_t turn_count;
  int64_t most_turns;
  int rows[PS_SMALL_ORDER]; /* where on that diagonal each value lies */
} PsSmallSpectrum;

typedef struct {
  const char *name;
  PsPanelKernels panels[PS_PRECISIONS];
  /* The product for `rows` rows from `first_row` on, which `a` numbers from 0. */
  void (*multiply_wide)(PsSparse a, int64_t rows, int64_t first_row, const PsWideProduct *product);
  /* out = a b, where b has PS_LINE columns, and the rows of a are a multiple of PS_ROW_MULTIPLE. */
  void (*multiply_line)(PsStrided a, const float *b, float *out, int64_t out_step);
  PsHubKernels hubs;
  /* out[targets[k] - first] += weights[k] * row, for rows of `width`, a multiple of 4. Weights may
   * be NULL. Stops at the first target that is `limit` or more, and returns how many it took. */
  int64_t (*scatter)(const int32_t *targets, const double *weights, int64_t count, int64_t first,
                     int64_t limit, const double *row, int width, double *out);
  /* Writes the non-negative values of place[targets[k]] to `out`, which has room for `count`, and
   * returns their number. It also prefetches `count` entries of the list `later`. */
  int64_t (*relabel)(const int32_t *targets, int64_t count, const int32_t *later,
                     const int32_t *place, int32_t *out);
  /* Adds columns [first, first + 4) of the terms, in each lane, to sums[column * 64 + lane]. */
  void (*signed_sums)(const PsSignedTerm *terms, int count, int64_t first, double *sums);
  /* For `count` rows of 64 lanes, adds each lane's squared norm to `squares`, and its inner product
   * with `factor` times `other` to `along`. */
  void (*lane_products)(const double *values, const double *other, double factor, int64_t count,
                        double *squares, double *along);
  /* margins[k] = left[pairs[2k]] . right[pairs[2k + 1]] - slope * coins[k] + offset. Returns a bit
   * for each margin that is not negative. `count` is at most 64. It is rounded up to a multiple of
   * PS_SCREEN_STEP, so that many pairs and coins must be valid. */
  uint64_t (*screen_pairs)(const PsScreen *screen, const int32_t *pairs, const double *coins,
                           int count, float *margins);
  /* Offers the points of the packs to `count` shortlists, none of which has any of them yet. */
  void (*keep_nearest)(PsPacks packs, const PsShortlist *shortlists, int count, int room);
  /* y[rows[2k]] += weights[k] * x[columns[2k]], for rows of `width`, a multiple of 4. */
  void (*add_entries)(PsEntries entries, const double *x, double *y, int64_t width);
  /* As ps_dense_eigen, up to PS_SMALL_ORDER. False if it did not converge. */
  bool (*small_eigen)(int64_t order, double *matrix, double *values);
  /* The same in two steps (see linalg/ritz.h). `vectors` must be zeroed before `small_vectors` is
   * called. */
  bool (*small_values)(PsSmallSpectrum *spectrum);
  void (*small_vectors)(const PsSmallSpectrum *spectrum, const int *chosen, int count,
                        int64_t width, double *vectors);
  /* PS_VARIATES independent numbers of each kind: uniform on (0, 1), and exponential of mean 1. */
  void (*draw_variates)(PsRandom *random, double *units, double *exponentials);
} PsKernels;

/* The kernels in use: the best that this processor runs, unless the environment variable
 * PREDSUB_KERNELS names a lesser set. */
const PsKernels *ps_kernels(void);

/* "portable", "avx2" or "avx512"; NULL when this processor cannot run them. */
const PsKernels *ps_kernels_named(const char *name);

extern const PsKernels ps_kernels_portable, ps_kernels_avx2, ps_kernels_avx512, ps_kernels_neon;

/* Prefetches the start of an adjacency list, whose address the hardware prefetcher cannot
 * predict. */
static inline void ps_prefetch_targets(const int32_t *targets, int64_t begin, int64_t end) {
  enum { LINE = 16, MOST = 32 * LINE }; /* after MOST entries, the hardware prefetcher takes over */
  for (int64_t entry = begin; entry < ps_min(end, begin + MOST); entry += LINE)
    __builtin_prefetch(targets + entry);
}
