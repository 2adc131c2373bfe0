/* The kernels on wide matrices (see linalg/wide.h). They are written once, on the widest vectors
 * that the including file is compiled for. */
#pragma once

#include "kernels/single.h"

#if defined(__AVX512F__)
#define WIDE_FLOATS 16
#define WIDE_MULTIPLY_ADD(factor, vector, sum) _mm512_fmadd_ps(_mm512_set1_ps(factor), vector, sum)
#else
#define WIDE_FLOATS VECTOR_FLOATS
#define WIDE_MULTIPLY_ADD MULTIPLY_ADD
#endif

typedef float WideVector
    __attribute__((vector_size(WIDE_FLOATS * sizeof(float)), aligned(sizeof(float)), may_alias));

enum {
  LINE_VECTORS = PS_LINE / WIDE_FLOATS,
  WIDE_SUMS = 8, /* vectors that are summed at once, which keeps two multipliers busy */
  LINES_IN_REGISTERS = WIDE_SUMS / LINE_VECTORS,
  /* The most cache lines of a row that are summed in one go. A sparse product is bound by memory,
   * which is fastest for long contiguous reads. So this is large, even though some sums may then
   * spill from registers. */
  LONGEST_RUN = 8,
};

/* Some entries of one row of a sparse matrix, and what the product does with their sum. */
typedef struct {
  int64_t begin, end;
  int64_t last; /* the last entry that may be read ahead */
  double factor;
  float keep;
} WideTerms;

/* y = keep y + the sum of the terms, in `lines` lines from the column `first` on. */
INLINED void sum_lines(int lines, PsSparse a, WideTerms terms, const PsWideProduct *product,
                       int64_t first, float *y) {
  enum { LINES_AHEAD = 64 }; /* enough to cover the wait for main memory */
  const float *x = product->x.data + first;
  const double *right = product->right;
  int64_t width = product->x.width, ahead = LINES_AHEAD / lines;
  WideVector sums[LONGEST_RUN * LINE_VECTORS] = {0}, *out = (WideVector *)(y + first);
  for (int64_t entry = terms.begin; entry < terms.end; entry++) {
    int64_t target = a.targets[entry], later = a.targets[ps_min(entry + ahead, terms.last)];
#pragma GCC unroll 16
    for (int64_t line = 0; line < lines; line++)
      __builtin_prefetch(x + later * width + line * PS_LINE, 0, 2);
    /* The factor is computed in double precision. Its parts may be outside the range of a float,
     * though their product is not. */
    double factor = a.weights ? terms.factor * a.weights[entry] : terms.factor;
    if (right) {
      __builtin_prefetch(right + later);
      factor *= right[target];
    }
    const WideVector *row = (const WideVector *)(x + target * width);
#pragma GCC unroll 32
    for (int k = 0; k < lines * LINE_VECTORS; k++)
      sums[k] = WIDE_MULTIPLY_ADD((float)factor, row[k], sums[k]);
  }
#pragma GCC unroll 32
  for (int k = 0; k < lines * LINE_VECTORS; k++) {
    if (terms.keep != 0) sums[k] = WIDE_MULTIPLY_ADD(terms.keep, out[k], sums[k]);
    out[k] = sums[k];
  }
}

/* The same for a whole row, in runs of lines whose lengths are known to the compiler. */
INLINED void sum_wide_row(PsSparse a, WideTerms terms, const PsWideProduct *product, float *y) {
  int64_t first = 0;
#pragma GCC unroll 4
  for (int halvings = 0; LONGEST_RUN >> halvings > 0; halvings++)
    for (int64_t lines = LONGEST_RUN >> halvings; first + lines * PS_LINE <= product->x.width;
         first += lines * PS_LINE)
      sum_lines((int)lines, a, terms, product, first, y);
}

static void multiply_wide(PsSparse a, int64_t rows, int64_t first_row, const PsWideProduct *given) {
  const PsWideProduct product = *given;
  for (int64_t k = 0; k < rows; k++) {
    int64_t row = first_row + k;
    WideTerms terms = {.end = a.offsets[k],
                       .last = a.offsets[rows] - 1,
                       .factor = product.left ? product.scale * product.left[row] : product.scale,
                       .keep = product.keep};
    if (terms.keep == 1 && terms.end == a.offsets[k + 1]) continue;
    do {
      terms.begin = terms.end;
      terms.end = ps_min(a.offsets[k + 1], terms.begin + LONGEST_SUM);
      sum_wide_row(a, terms, &product, product.y.data + row * product.y.width);
      terms.keep = 1;
    } while (terms.end < a.offsets[k + 1]);
  }
}

static void multiply_line(PsStrided a, const float *b, float *out, int64_t out_step) {
  for (int64_t row = 0; row < a.rows; row += LINES_IN_REGISTERS) {
    WideVector sums[WIDE_SUMS] = {0};
    const float *left = a.data + row * a.row_step;
    for (int64_t c = 0; c < a.columns; c++, left += a.column_step) {
      const WideVector *line = (const WideVector *)(b + c * PS_LINE);
#pragma GCC unroll 16
      for (int k = 0; k < WIDE_SUMS; k++)
        sums[k] =
            WIDE_MULTIPLY_ADD(left[k / LINE_VECTORS * a.row_step], line[k % LINE_VECTORS], sums[k]);
    }
#pragma GCC unroll 16
    for (int k = 0; k < WIDE_SUMS; k++)
      ((WideVector *)(out + (row + k / LINE_VECTORS) * out_step))[k % LINE_VECTORS] = sums[k];
  }
}
