#include "linalg/panels.h"

#include <stdlib.h>
#include <string.h>

/* Rows are taken in chunks that stay in the first cache. Chunks form stripes, whose number depends
 * on the rows alone; sums are kept for each stripe and added in order, whatever the threads. */
enum { CHUNK = 256, MOST_STRIPES = 32 };

static int64_t even_rows(PsPanels panels) { return panels.rows + 2 - panels.rows % 2; }

static int stripe_count(PsPanels panels) {
  return (int)ps_min(MOST_STRIPES, 2 * ps_ceil_div(panels.rows, 8L * CHUNK));
}

static int64_t stripe_start(PsPanels panels, int stripe, int stripes) {
  return even_rows(panels) / 2 * stripe / stripes * 2;
}

static int threads_for(const PsContext *context, PsPanels v, int count) {
  return (int)ps_min(stripe_count(v), ps_threads_for(context, v.rows * v.count * count));
}

void ps_panels_zero_padding(PsPanels panels) {
  for (int p = 0; p < panels.count; p++)
    memset(ps_panels_at(panels, panels.rows, p * PS_PANEL), 0,
           (size_t)(even_rows(panels) - panels.rows) * PS_PANEL * sizeof(double));
}

PsStatus ps_panels_init(PsPanels *panels, int64_t rows, int count) {
  *panels = (PsPanels){.rows = rows, .count = count};
  panels->stride = even_rows(*panels) * PS_PANEL;
  panels->data = ps_alloc(panels->stride * count, sizeof(double));
  return panels->data ? PS_OK : PS_NO_MEMORY;
}

void ps_panels_load(PsPanels panels, const double *matrix, int columns) {
  for (int first = 0; first < panels.count * PS_PANEL; first += PS_PANEL) {
    double *out = ps_panels_at(panels, 0, first);
    for (int64_t row = 0; row < panels.rows; row++)
      for (int c = 0; c < PS_PANEL; c++)
        out[row * PS_PANEL + c] = first + c < columns ? matrix[row * columns + first + c] : 0;
  }
  ps_panels_zero_padding(panels);
}

/* Where entry (row, column) of a small matrix stands among its tiles, `down` to a column of them.
 */
static int64_t tiled(int64_t row, int64_t column, int down) {
  return (column / PS_PANEL * down + row / PS_PANEL) * PS_TILE + row % PS_PANEL * PS_PANEL +
         column % PS_PANEL;
}

/* The panels of `v` from `first` on, in the rows from `row` up to a chunk or to `end`. */
static PsGroup group_at(PsPanels v, int first, int64_t row, int64_t end) {
  return (PsGroup){ps_panels_at(v, row, first * PS_PANEL), ps_min(CHUNK, end - row), v.stride,
                   (int)ps_min(PS_GROUP, v.count - first)};
}

static double *make_tiles(const double *matrix, int down, int across, double scale) {
  double *tiles = ps_alloc((int64_t)down * across * PS_TILE, sizeof(double));
  int64_t width = (int64_t)across * PS_PANEL;
  for (int64_t row = 0; tiles && row < (int64_t)down * PS_PANEL; row++)
    for (int64_t column = 0; column < width; column++)
      tiles[tiled(row, column, down)] = scale * matrix[row * width + column];
  return tiles;
}

PsStatus ps_panels_dots(const PsContext *context, PsPanels v, PsPanels w, double *products) {
  int stripes = stripe_count(v);
  int64_t size = (int64_t)v.count * w.count * PS_TILE, width = (int64_t)w.count * PS_PANEL;
  double *sums = ps_alloc_zero(stripes * size, sizeof(double));
  if (!sums) return PS_NO_MEMORY;
  const PsKernels *kernels = ps_kernels();
#pragma omp parallel for num_threads(ps_team(context, threads_for(context, v, w.count)))           \
    schedule(static)
  for (int stripe = 0; stripe < stripes; stripe++) {
    int64_t end = stripe_start(v, stripe + 1, stripes);
    for (int64_t row = stripe_start(v, stripe, stripes); row < end; row += CHUNK)
      for (int p = 0; p < v.count; p += PS_GROUP)
        for (int q = 0; q < w.count; q++)
          kernels->dots(group_at(v, p, row, end), ps_panels_at(w, row, q * PS_PANEL),
                        sums + stripe * size + tiled(p * PS_PANEL, q * PS_PANEL, v.count));
  }
  for (int stripe = 1; stripe < stripes; stripe++)
    for (int64_t i = 0; i < size; i++) sums[i] += sums[stripe * size + i];
  for (int64_t row = 0; row < (int64_t)v.count * PS_PANEL; row++)
    for (int64_t column = 0; column < width; column++)
      products[row * width + column] = sums[tiled(row, column, v.count)];
  free(sums);
  return PS_OK;
}

/* Sets the first rows of `w` to a chunk of v tiles, or adds that to them. */
static void combine_chunk(PsPanels v, int64_t row, int64_t end, const double *tiles, bool add,
                          PsPanels w) {
  const PsKernels *kernels = ps_kernels();
  for (int p = 0; p < v.count; p += PS_GROUP)
    for (int q = 0; q < w.count; q++)
      kernels->combine(group_at(v, p, row, end), tiles + tiled(p * PS_PANEL, q * PS_PANEL, v.count),
                       add || p > 0, w.data + q * w.stride);
}

static PsPanels from_row(PsPanels panels, int64_t row) {
  panels.data += row * PS_PANEL;
  return panels;
}

PsStatus ps_panels_subtract(const PsContext *context, PsPanels v, const double *factors,
                            PsPanels w) {
  int stripes = stripe_count(v);
  double *tiles = make_tiles(factors, v.count, w.count, -1);
  if (!tiles) return PS_NO_MEMORY;
#pragma omp parallel for num_threads(ps_team(context, threads_for(context, v, w.count)))           \
    schedule(static)
  for (int stripe = 0; stripe < stripes; stripe++) {
    int64_t end = stripe_start(v, stripe + 1, stripes);
    for (int64_t row = stripe_start(v, stripe, stripes); row < end; row += CHUNK)
      combine_chunk(v, row, end, tiles, true, from_row(w, row));
  }
  free(tiles);
  return PS_OK;
}

/* Where a product goes: to panels, or else to the rows of a matrix. */
typedef struct {
  PsPanels panels;
  double *matrix;
  int columns;
} Destination;

static void deliver(PsPanels chunk, int64_t first, int64_t rows, int64_t last,
                    const Destination *to) {
  for (int q = 0; q < chunk.count; q++) {
    const double *from = chunk.data + q * chunk.stride;
    if (!to->matrix) {
      memcpy(ps_panels_at(to->panels, first, q * PS_PANEL), from,
             (size_t)rows * PS_PANEL * sizeof(double));
      continue;
    }
    int64_t width = ps_min(PS_PANEL, to->columns - q * PS_PANEL);
    double *out = to->matrix + first * to->columns + q * PS_PANEL;
    for (int64_t row = 0; row < ps_min(rows, last - first); row++)
      for (int c = 0; c < PS_PANEL; c++)
        if (c < width) out[row * to->columns + c] = from[row * PS_PANEL + c];
  }
}

static PsStatus product(const PsContext *context, PsPanels v, const double *factors,
                        const Destination *to) {
  int count = ps_panels_for(to->columns), threads = threads_for(context, v, count);
  bool direct = !to->matrix && v.count == 1 && count == 1;
  PsPanels chunks = {0};
  double *tiles = make_tiles(factors, v.count, count, 1);
  PsStatus status = tiles ? ps_panels_init(&chunks, CHUNK, threads * count) : PS_NO_MEMORY;
  if (status == PS_OK) {
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)
    for (int part = 0; part < threads; part++) {
      PsPanels chunk = ps_panels_slice(chunks, part * count, count);
      int64_t end = stripe_start(v, part + 1, threads);
      for (int64_t row = stripe_start(v, part, threads); row < end; row += CHUNK) {
        combine_chunk(v, row, end, tiles, false, direct ? from_row(to->panels, row) : chunk);
        if (!direct) deliver(chunk, row, ps_min(CHUNK, end - row), v.rows, to);
      }
    }
  }
  free(tiles);
  free(chunks.data);
  return status;
}

PsStatus ps_panels_transform(const PsContext *context, PsPanels v, const double *factors,
                             PsPanels out) {
  return product(context, v, factors,
                 &(Destination){.panels = out, .columns = out.count * PS_PANEL});
}

PsStatus ps_panels_export(const PsContext *context, PsPanels v, const double *factors, int columns,
                          double *matrix) {
  return product(context, v, factors, &(Destination){.matrix = matrix, .columns = columns});
}
