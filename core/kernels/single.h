/* The kernels on single-precision panels. They are written once, on the vectors that the including
 * file is compiled for: a panel's row is one vector from AVX2 on, and otherwise two. */
#pragma once

#include "kernels/kernels.h"

#if defined(__AVX2__)
#include <immintrin.h>
#define VECTOR_FLOATS 8
#define MULTIPLY_ADD(factor, vector, sum) _mm256_fmadd_ps(_mm256_set1_ps(factor), vector, sum)
#elif defined(PS_NEON)
#include <arm_neon.h>
#define VECTOR_FLOATS 4
#define MULTIPLY_ADD(factor, vector, sum) vfmaq_n_f32(sum, vector, factor)
#else
#define VECTOR_FLOATS 4
#define MULTIPLY_ADD(factor, vector, sum) ((factor) * (vector) + (sum))
#endif

#define INLINED __attribute__((always_inline)) static inline

typedef float Vector
    __attribute__((vector_size(VECTOR_FLOATS * sizeof(float)), aligned(sizeof(float)), may_alias));

enum {
  ROW_VECTORS = PS_SINGLE_PANEL / VECTOR_FLOATS,
  /* Dense kernels sum this many rows at once: eight vectors, which keep two multipliers busy. */
  ROWS_IN_REGISTERS = 8 / ROW_VECTORS,
};

/* One row of a panel. */
typedef struct {
  Vector part[ROW_VECTORS];
} Row;

INLINED void add_row(Row *sum, const Row *row) {
#pragma GCC unroll 16
  for (int k = 0; k < ROW_VECTORS; k++) sum->part[k] += row->part[k];
}

INLINED void add_multiple(Row *sum, float factor, const Row *row) {
#pragma GCC unroll 16
  for (int k = 0; k < ROW_VECTORS; k++)
    sum->part[k] = MULTIPLY_ADD(factor, row->part[k], sum->part[k]);
}

INLINED void copy_row(Row *to, const Row *from) {
#pragma GCC unroll 16
  for (int k = 0; k < ROW_VECTORS; k++) to->part[k] = from->part[k];
}

INLINED void zero_row(Row *row) {
#pragma GCC unroll 16
  for (int k = 0; k < ROW_VECTORS; k++) row->part[k] = (Vector){0};
}

/* Adds the term of one entry of a sparse matrix, and prefetches the row that a later entry
 * needs. */
INLINED void add_term(Row *sum, const int32_t *targets, const double *weights, int64_t entry,
                      int64_t ahead, const Row *x) {
  if (ahead > 0) __builtin_prefetch(x + targets[entry + ahead], 0, 3);
  if (weights)
    add_multiple(sum, (float)weights[entry], x + targets[entry]);
  else
    add_row(sum, x + targets[entry]);
}

/* The rounding error of a float sum grows with its length, and a hub has a million terms. So long
 * rows are summed in pieces of this many. */
enum { LONGEST_SUM = 512 };

INLINED void multiply_rows_single(PsSparse a, const double *weights, int64_t begin, int64_t end,
                                  int64_t ahead, const Row *x, bool add, Row *y) {
  for (int64_t row = begin, entry = a.offsets[begin]; row < end; row++) {
    int64_t last = a.offsets[row + 1];
    Row total;
    zero_row(&total);
    if (add) copy_row(&total, y + row);
    do {
      int64_t stop = ps_min(last, entry + LONGEST_SUM);
      Row even, odd;
      zero_row(&even);
      zero_row(&odd);
      for (; entry + 2 <= stop; entry += 2) {
        add_term(&even, a.targets, weights, entry, ahead, x);
        add_term(&odd, a.targets, weights, entry + 1, ahead, x);
      }
      if (entry < stop) add_term(&even, a.targets, weights, entry++, ahead, x);
      add_row(&even, &odd);
      add_row(&total, &even);
    } while (entry < last);
    copy_row(y + row, &total);
  }
}

static void multiply_single(PsSparse a, int64_t begin, int64_t end, const void *x, bool add,
                            void *y) {
  enum { AHEAD = 96 }; /* entries; enough to cover the wait for main memory */
  /* The last rows have no entries that far ahead. */
  int64_t tail = a.cached ? begin : end;
  while (tail > begin && a.offsets[tail] + AHEAD > a.offsets[end]) tail--;
  if (a.weights)
    multiply_rows_single(a, a.weights, begin, tail, AHEAD, x, add, y);
  else
    multiply_rows_single(a, NULL, begin, tail, AHEAD, x, add, y);
  if (a.weights)
    multiply_rows_single(a, a.weights, tail, end, 0, x, add, y);
  else
    multiply_rows_single(a, NULL, tail, end, 0, x, add, y);
}

INLINED void multiply_lanes_single(PsSlices slices, const double *weights, int64_t begin,
                                   int64_t end, const Row *x, Row *y) {
  for (int64_t slice = begin; slice < end; slice++) {
    const int32_t *rows = slices.rows + slice * PS_SLICE;
    int64_t entry = slices.offsets[slice], last = slices.offsets[slice + 1];
    bool first_piece = true;
    do {
      Row sums[PS_SLICE];
#pragma GCC unroll 16
      for (int lane = 0; lane < PS_SLICE; lane++) zero_row(&sums[lane]);
      for (int64_t stop = ps_min(last, entry + PS_SLICE * LONGEST_SUM / 2); entry < stop;
           entry += PS_SLICE) {
#pragma GCC unroll 16
        for (int lane = 0; lane < PS_SLICE; lane++)
          add_term(&sums[lane], slices.targets, weights, entry + lane, 0, x);
      }
#pragma GCC unroll 16
      for (int lane = 0; lane < PS_SLICE; lane++) {
        if (!first_piece) add_row(&sums[lane], y + rows[lane]);
        copy_row(y + rows[lane], &sums[lane]);
      }
      first_piece = false;
    } while (entry < last);
  }
}

static void multiply_slices_single(const PsSlices *slices, int64_t begin, int64_t end,
                                   const void *x, void *y) {
  if (slices->weights)
    multiply_lanes_single(*slices, slices->weights, begin, end, x, y);
  else
    multiply_lanes_single(*slices, NULL, begin, end, x, y);
}

/* Rows [first, first + ROWS_IN_REGISTERS) of the tile += v' w. The sums run in single precision
 * over these few rows, and in double from call to call. */
INLINED void add_tile_rows(const float *v, const Row *w, int64_t rows, int64_t first,
                           double *tile) {
  Row sums[ROWS_IN_REGISTERS];
#pragma GCC unroll 16
  for (int k = 0; k < ROWS_IN_REGISTERS; k++) zero_row(&sums[k]);
  for (int64_t row = 0; row < rows; row++) {
    if (first == 0) __builtin_prefetch(v + row * PS_SINGLE_PANEL + PS_FLOATS_AHEAD);
#pragma GCC unroll 16
    for (int k = 0; k < ROWS_IN_REGISTERS; k++)
      add_multiple(&sums[k], v[row * PS_SINGLE_PANEL + first + k], w + row);
  }
  float numbers[ROWS_IN_REGISTERS * PS_SINGLE_PANEL];
#pragma GCC unroll 16
  for (int k = 0; k < ROWS_IN_REGISTERS; k++) copy_row((Row *)numbers + k, &sums[k]);
#pragma omp simd
  for (int k = 0; k < ROWS_IN_REGISTERS * PS_SINGLE_PANEL; k++)
    tile[first * PS_SINGLE_PANEL + k] += numbers[k];
}

static inline void dots_single(PsGroup v, const void *w, double *tiles) {
  for (int64_t p = 0; p < v.count; p++)
    for (int first = 0; first < PS_SINGLE_PANEL; first += ROWS_IN_REGISTERS)
      add_tile_rows((const float *)v.data + p * v.stride, w, v.rows, first,
                    tiles + p * PS_SINGLE_TILE);
}

static inline void combine_single(PsGroup v, const void *tiles, bool add, void *out) {
  Row *w = out;
  for (int64_t row = 0; row < v.rows; row += ROWS_IN_REGISTERS) {
    Row sums[ROWS_IN_REGISTERS];
#pragma GCC unroll 16
    for (int k = 0; k < ROWS_IN_REGISTERS; k++) {
      zero_row(&sums[k]);
      if (add) copy_row(&sums[k], w + row + k);
    }
    for (int64_t p = 0; p < v.count; p++) {
      const float *left = (const float *)v.data + p * v.stride + row * PS_SINGLE_PANEL;
      for (int k = 0; k < ROWS_IN_REGISTERS; k += 2)
        __builtin_prefetch(left + (int64_t)k * PS_SINGLE_PANEL + PS_FLOATS_AHEAD);
      const Row *tile = (const Row *)tiles + p * PS_SINGLE_PANEL;
#pragma GCC unroll 4
      for (int c = 0; c < PS_SINGLE_PANEL; c++)
#pragma GCC unroll 16
        for (int k = 0; k < ROWS_IN_REGISTERS; k++)
          add_multiple(&sums[k], left[k * PS_SINGLE_PANEL + c], tile + c);
    }
#pragma GCC unroll 16
    for (int k = 0; k < ROWS_IN_REGISTERS; k++) copy_row(w + row + k, &sums[k]);
  }
}
