/* The kernels in plain C: the definition that the others are tested against. */
#include "kernels/relabel.h"
#include "kernels/table.h"

#include <string.h>

static void multiply(PsSparse a, int64_t begin, int64_t end, const void *x, bool add, void *y) {
  for (int64_t row = begin; row < end; row++) {
    double sum[PS_DOUBLE_PANEL] = {0}, *out = (double *)y + row * PS_DOUBLE_PANEL;
    if (add) memcpy(sum, out, sizeof sum);
    for (int64_t entry = a.offsets[row]; entry < a.offsets[row + 1]; entry++) {
      const double *source = (const double *)x + (int64_t)a.targets[entry] * PS_DOUBLE_PANEL;
      double weight = a.weights ? a.weights[entry] : 1;
      for (int c = 0; c < PS_DOUBLE_PANEL; c++) sum[c] += weight * source[c];
    }
    memcpy(out, sum, sizeof sum);
  }
}

static void multiply_slices(const PsSlices *slices, int64_t begin, int64_t end, const void *x,
                            void *y) {
  for (int64_t slice = begin; slice < end; slice++) {
    double sum[PS_SLICE][PS_DOUBLE_PANEL] = {0};
    for (int64_t first = slices->offsets[slice]; first < slices->offsets[slice + 1];
         first += PS_SLICE)
      for (int lane = 0; lane < PS_SLICE; lane++) {
        const double *source =
            (const double *)x + (int64_t)slices->targets[first + lane] * PS_DOUBLE_PANEL;
        double weight = slices->weights ? slices->weights[first + lane] : 1;
        for (int c = 0; c < PS_DOUBLE_PANEL; c++) sum[lane][c] += weight * source[c];
      }
    for (int lane = 0; lane < PS_SLICE; lane++)
      memcpy((double *)y + (int64_t)slices->rows[slice * PS_SLICE + lane] * PS_DOUBLE_PANEL,
             sum[lane], sizeof sum[lane]);
  }
}

static void dots(PsGroup v, const void *right, double *restrict tiles) {
  const double *restrict left = v.data, *restrict w = right;
  for (int p = 0; p < v.count; p++, left += v.stride, tiles += PS_DOUBLE_TILE)
    for (int64_t at = 0; at < v.rows * PS_DOUBLE_PANEL; at += PS_DOUBLE_PANEL)
      for (int r = 0; r < PS_DOUBLE_PANEL; r++)
        for (int c = 0; c < PS_DOUBLE_PANEL; c++)
          tiles[r * PS_DOUBLE_PANEL + c] += left[at + r] * w[at + c];
}

static void combine(PsGroup v, const void *factors, bool add, void *out) {
  const double *left = v.data, *restrict tiles = factors;
  double *w = out;
  for (int p = 0; p < v.count; p++, left += v.stride, tiles += PS_DOUBLE_TILE, add = true)
    for (int64_t at = 0; at < v.rows * PS_DOUBLE_PANEL; at += PS_DOUBLE_PANEL) {
      double sum[PS_DOUBLE_PANEL] = {0};
      if (add) memcpy(sum, w + at, sizeof sum);
      for (int r = 0; r < PS_DOUBLE_PANEL; r++)
        for (int c = 0; c < PS_DOUBLE_PANEL; c++)
          sum[c] += left[at + r] * tiles[r * PS_DOUBLE_PANEL + c];
      memcpy(w + at, sum, sizeof sum);
    }
}

static int64_t scatter(const int32_t *targets, const double *weights, int64_t count, int64_t first,
                       int64_t limit, const double *restrict row, int width, double *restrict out) {
  int64_t k = 0;
  for (k = 0; k < count && targets[k] < limit; k++) {
    double weight = weights ? weights[k] : 1;
    for (int c = 0; c < width; c++) out[(targets[k] - first) * width + c] += weight * row[c];
  }
  return k;
}

static void signed_sums(const PsSignedTerm *terms, int count, int64_t first,
                        double *restrict sums) {
  for (const PsSignedTerm *term = terms; term < terms + count; term++) {
    double weights[PS_COIN_LANES];
    for (int lane = 0; lane < PS_COIN_LANES; lane++)
      weights[lane] = term->weight * (1 - 2 * (int)(term->flips >> lane & 1));
    for (int c = 0; c < PS_DOUBLE_PANEL; c++)
      for (int lane = 0; lane < PS_COIN_LANES; lane++)
        sums[c * PS_COIN_LANES + lane] += weights[lane] * term->row[first + c];
  }
}

static uint64_t screen_pairs(const PsScreen *screen, const int32_t *pairs, const double *coins,
                             int count, float *margins) {
  uint64_t bits = 0;
  for (int64_t k = count - 1, width = screen->width; k >= 0; k--) {
    const int16_t *x = screen->left + pairs[2 * k] * width,
                  *y = screen->right + pairs[2 * k + 1] * width;
    int32_t product = 0;
    for (int64_t c = 0; c < width / PS_SHORT_VECTOR * PS_SHORT_VECTOR; c++) product += x[c] * y[c];
    margins[k] = (float)product - screen->slope * (float)coins[k] + screen->offset;
    bits = 2 * bits + (margins[k] >= 0);
  }
  return bits;
}

const PsKernels ps_kernels_portable = KERNEL_TABLE("portable", dots_single, combine_single);
