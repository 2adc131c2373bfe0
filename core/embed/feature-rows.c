#include "embed/feature-rows.h"

#include <math.h>
#include <stdlib.h>

/* Adds each stripe's sums, in order, to those of the first stripe. */
static void add_stripes(double *sums, int stripes, int64_t width) {
  for (int64_t k = width; k < stripes * width; k++) sums[k % width] += sums[k];
}

PsStatus ps_rows_scale_and_orient(const PsContext *context, PsWide z, float *signs) {
  int stripes = ps_stripe_count(z.rows);
  int64_t width = z.width;
  double *cubes = ps_alloc_zero(stripes * width, sizeof(double));
  if (!cubes) return PS_NO_MEMORY;
#pragma omp parallel for num_threads(ps_wide_team(context, z)) schedule(static)
  for (int stripe = 0; stripe < stripes; stripe++)
    for (int64_t row = z.rows * stripe / stripes; row < z.rows * (stripe + 1) / stripes; row++) {
      float *x = ps_wide_row(z, row);
      ps_wide_scale_row(x, z.width);
      /* Each row gets a fixed pseudo-random weight. With equal weights, the cubes could cancel
       * exactly in a graph with a symmetry, and rounding would decide the sign. */
      double weight = 0.5 + ps_unit(ps_mix((uint64_t)(row + 1) * PS_GOLDEN));
      for (int c = 0; c < width; c++) cubes[stripe * width + c] += weight * x[c] * x[c] * x[c];
    }
  add_stripes(cubes, stripes, width);
  for (int c = 0; c < width; c++) signs[c] = cubes[c] < 0 ? -1 : 1;
  free(cubes);
  return PS_OK;
}

/* Rows [begin, end) of the positions. `reached` marks the rows that are not zero. */
static void subtract_centre(PsWide sums, const bool *reached, const double *centre, int64_t begin,
                            int64_t end, PsEmbedding *embedding) {
  enum { RELEASE_BYTES = 4 << 20 };
  int64_t row_bytes = sums.width * (int64_t)sizeof(float), step = RELEASE_BYTES / row_bytes;
  for (int64_t first = begin; first < end; first += step) {
    int64_t last = ps_min(end, first + step);
    for (int64_t row = first; row < last; row++) {
      const float *from = ps_wide_row(sums, row);
      double *restrict to = ps_embedding_row(embedding, row);
      if (reached[row])
        for (int c = 0; c < embedding->dim; c++) to[c] = from[c] - centre[c];
      else
        for (int c = 0; c < embedding->dim; c++) to[c] = 0;
    }
    /* The previous step may have left a page that was only partly used up. */
    int64_t held = ps_max(begin, first - step);
    ps_release(ps_wide_row(sums, held), (last - held) * row_bytes);
  }
}

PsStatus ps_rows_scale_and_centre(const PsContext *context, PsWide sums, PsEmbedding *embedding,
                                  double *centre) {
  int stripes = ps_stripe_count(sums.rows), team = ps_wide_team(context, sums);
  int64_t rows = sums.rows, width = sums.width, count = 0;
  double *totals = ps_alloc_zero(stripes * width, sizeof(double));
  bool *reached = ps_alloc(rows, sizeof(bool));
  embedding->positions = ps_alloc(rows * embedding->dim, sizeof(double));
  PsStatus status = totals && reached && embedding->positions ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
#pragma omp parallel for num_threads(team) schedule(static) reduction(+ : count)
    for (int stripe = 0; stripe < stripes; stripe++)
      for (int64_t row = rows * stripe / stripes; row < rows * (stripe + 1) / stripes; row++) {
        float *x = ps_wide_row(sums, row);
        count += reached[row] = ps_wide_scale_row(x, sums.width);
        for (int c = 0; c < width; c++) totals[stripe * width + c] += x[c];
      }
    add_stripes(totals, stripes, width);
    for (int c = 0; c < embedding->dim; c++) centre[c] = totals[c] / (double)ps_max(1, count);
#pragma omp parallel for num_threads(team) schedule(static)
    for (int part = 0; part < team; part++)
      subtract_centre(sums, reached, centre, rows * part / team, rows * (part + 1) / team,
                      embedding);
  }
  free(totals);
  free(reached);
  return status;
}
