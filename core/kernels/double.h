/* The kernels on double-precision panels, for AVX2 and NEON. */
#pragma once

#include "kernels/quad.h"

static inline Quad panel_row(const double *x, int64_t row) {
  return quad_load(x + row * PS_DOUBLE_PANEL);
}

static inline Quad add_entry(Quad sum, const double *x, const int32_t *targets,
                             const double *weights, int64_t entry) {
  Quad row = panel_row(x, targets[entry]);
  return weights ? quad_add_multiple(weights[entry], row, sum) : quad_add(row, sum);
}

static inline void multiply_rows(const int64_t *offsets, const int32_t *targets,
                                 const double *weights, int64_t begin, int64_t end, const double *x,
                                 bool add, double *y) {
  for (int64_t row = begin; row < end; row++) {
    Quad b = quad_zero(), c = b, d = b, a = add ? panel_row(y, row) : b;
    int64_t entry = offsets[row], last = offsets[row + 1];
    for (; entry + 4 <= last; entry += 4) {
      a = add_entry(a, x, targets, weights, entry);
      b = add_entry(b, x, targets, weights, entry + 1);
      c = add_entry(c, x, targets, weights, entry + 2);
      d = add_entry(d, x, targets, weights, entry + 3);
    }
    for (; entry < last; entry++) a = add_entry(a, x, targets, weights, entry);
    quad_store(y + row * PS_DOUBLE_PANEL, quad_add(quad_add(a, b), quad_add(c, d)));
  }
}

static void multiply(PsSparse a, int64_t begin, int64_t end, const void *x, bool add, void *y) {
  /* Two calls, so that the loop is compiled once with weights and once without. */
  if (a.weights)
    multiply_rows(a.offsets, a.targets, a.weights, begin, end, x, add, y);
  else
    multiply_rows(a.offsets, a.targets, NULL, begin, end, x, add, y);
}

static inline void multiply_lanes(PsSlices slices, const double *weights, int64_t begin,
                                  int64_t end, const double *x, double *y) {
  for (int64_t slice = begin; slice < end; slice++) {
    Quad sum[PS_SLICE] = {0};
    for (int64_t first = slices.offsets[slice], last = slices.offsets[slice + 1]; first < last;
         first += PS_SLICE)
      for (int lane = 0; lane < PS_SLICE; lane++)
        sum[lane] = add_entry(sum[lane], x, slices.targets, weights, first + lane);
    for (int lane = 0; lane < PS_SLICE; lane++)
      quad_store(y + (int64_t)slices.rows[slice * PS_SLICE + lane] * PS_DOUBLE_PANEL, sum[lane]);
  }
}

static void multiply_slices(const PsSlices *slices, int64_t begin, int64_t end, const void *x,
                            void *y) {
  if (slices->weights)
    multiply_lanes(*slices, slices->weights, begin, end, x, y);
  else
    multiply_lanes(*slices, NULL, begin, end, x, y);
}

static void dots_of_panel(const double *v, const double *w, int64_t rows, double *tile) {
  Quad even[PS_DOUBLE_PANEL], odd[PS_DOUBLE_PANEL];
  for (int r = 0; r < PS_DOUBLE_PANEL; r++) {
    even[r] = panel_row(tile, r);
    odd[r] = quad_zero();
  }
  for (int64_t row = 0; row < rows; row += 2)
    for (int r = 0; r < PS_DOUBLE_PANEL; r++) {
      even[r] = quad_add_multiple(v[row * PS_DOUBLE_PANEL + r], panel_row(w, row), even[r]);
      odd[r] = quad_add_multiple(v[(row + 1) * PS_DOUBLE_PANEL + r], panel_row(w, row + 1), odd[r]);
    }
  for (int64_t r = 0; r < PS_DOUBLE_PANEL; r++)
    quad_store(tile + r * PS_DOUBLE_PANEL, quad_add(even[r], odd[r]));
}

static void dots(PsGroup v, const void *w, double *tiles) {
  for (int64_t p = 0; p < v.count; p++)
    dots_of_panel((const double *)v.data + p * v.stride, w, v.rows, tiles + p * PS_DOUBLE_TILE);
}

static void combine(PsGroup v, const void *factors, bool add, void *out) {
  const double *left = v.data, *tiles = factors;
  double *w = out;
  for (int p = 0; p < v.count; p++, left += v.stride, tiles += PS_DOUBLE_TILE, add = true) {
    Quad factor[PS_DOUBLE_PANEL];
    for (int r = 0; r < PS_DOUBLE_PANEL; r++) factor[r] = panel_row(tiles, r);
    for (int64_t row = 0; row < v.rows; row++) {
      Quad sum = add ? panel_row(w, row) : quad_zero();
      for (int r = 0; r < PS_DOUBLE_PANEL; r++)
        sum = quad_add_multiple(left[row * PS_DOUBLE_PANEL + r], factor[r], sum);
      quad_store(w + row * PS_DOUBLE_PANEL, sum);
    }
  }
}
