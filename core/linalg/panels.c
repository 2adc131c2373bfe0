#include "linalg/panels.h"

#include <stdlib.h>
#include <string.h>

/* Rows are taken in chunks of this many, which stay in the cache while several kernels use them. */
enum { CHUNK = 512 };

static int64_t padded_rows(PsPanels panels) { return ps_padded_rows(panels.rows); }

static int64_t stripe_start(PsPanels panels, int stripe, int stripes) {
  return padded_rows(panels) / PS_ROW_MULTIPLE * stripe / stripes * PS_ROW_MULTIPLE;
}

/* The threads for a product of v with `count` panels. */
static int threads_for(const PsContext *context, PsPanels v, int count) {
  /* The cost of multiplying one row of a panel by a tile, in memory operations. */
  enum { ROW_WORK = 4 };
  return (int)ps_min(ps_stripe_count(v.rows),
                     ps_threads_for(context, ROW_WORK * v.rows * v.count * count));
}

PsStatus ps_panels_init(PsPanels *panels, PsPrecision precision, int64_t rows, int count) {
  *panels = (PsPanels){.precision = precision, .rows = rows, .count = count};
  panels->stride = padded_rows(*panels) * PS_PANEL_ROW_BYTES;
  panels->data = ps_alloc(panels->stride, (size_t)count);
  return panels->data ? PS_OK : PS_NO_MEMORY;
}

void ps_panels_zero(PsPanels panels) {
  memset(panels.data, 0, (size_t)(panels.stride * panels.count));
}

void ps_panel_pull_into_cache(PsPanels panel) {
  enum { CACHE_LINE = 64 };
  int64_t bytes = panel.rows * PS_PANEL_ROW_BYTES;
  for (int64_t at = 0; bytes <= PS_CACHED_BYTES && at < bytes; at += CACHE_LINE)
    (void)((const volatile char *)panel.data)[at];
}

void ps_panels_zero_padding(PsPanels panels) {
  for (int p = 0; p < panels.count; p++)
    memset(ps_panels_row(panels, p, panels.rows), 0,
           (size_t)((padded_rows(panels) - panels.rows) * PS_PANEL_ROW_BYTES));
}

/* The kernels take a small matrix as square tiles, stored one column of tiles after another.
 * Returns the offset of the tile whose rows belong to panel p of v, and whose columns belong to
 * panel q of the other tall matrix. */
static int64_t tile_start(PsPanels v, int p, int q) {
  int64_t width = ps_panel_width(v.precision);
  return ((int64_t)q * v.count + p) * width * width;
}

/* The tiles of `scale` times a small matrix that is `across` panels wide, in the precision of v. */
static char *make_tiles(PsPanels v, const double *matrix, int across, double scale) {
  int64_t width = ps_panel_width(v.precision);
  void *tiles = ps_alloc(tile_start(v, 0, across), (size_t)ps_number_size(v.precision));
  for (int q = 0; tiles && q < across; q++)
    for (int64_t row = 0; row < ps_panels_columns(v); row++)
      for (int64_t c = 0, at = tile_start(v, 0, q) + row * width; c < width; c++) {
        double value = scale * matrix[(row * across + q) * width + c];
        if (v.precision == PS_SINGLE)
          ((float *)tiles)[at + c] = (float)value;
        else
          ((double *)tiles)[at + c] = value;
      }
  return tiles;
}

/* Adds up the stripes' tiles in order, and writes the sum as a small matrix. */
static void gather_tiles(PsPanels v, double *sums, int across, double *matrix) {
  int64_t width = ps_panel_width(v.precision), size = tile_start(v, 0, across);
  for (int stripe = 1; stripe < ps_stripe_count(v.rows); stripe++)
    for (int64_t i = 0; i < size; i++) sums[i] += sums[stripe * size + i];
  for (int q = 0; q < across; q++)
    for (int64_t row = 0; row < ps_panels_columns(v); row++)
      memcpy(matrix + (row * across + q) * width, sums + tile_start(v, 0, q) + row * width,
             (size_t)width * sizeof(double));
}

/* The panels of v from `first` on, in the chunk that starts at `row` and stops at `end` or before.
 */
static PsGroup group_at(PsPanels v, int first, int64_t row, int64_t end) {
  return (PsGroup){ps_panels_row(v, first, row), ps_min(CHUNK, end - row),
                   v.stride / ps_number_size(v.precision), (int)ps_min(PS_GROUP, v.count - first)};
}

/* tiles += v' w, over one chunk. With `upper`, the tiles below the diagonal are left out. */
static void dots_of_chunk(PsPanels v, PsPanels w, bool upper, int64_t row, int64_t end,
                          double *tiles) {
  for (int p = 0; p < v.count; p += PS_GROUP)
    for (int q = upper ? p : 0; q < w.count; q++)
      ps_panel_kernels(v)->dots(group_at(upper ? ps_panels_view(v, 0, q + 1) : v, p, row, end),
                                ps_panels_row(w, q, row), tiles + tile_start(v, p, q));
}

/* Computes one chunk of rows of the product v * tiles. Writes it to w from row `w_row` on, or with
 * `add` adds it there. */
static void combine_chunk(PsPanels v, int64_t row, int64_t end, const char *tiles, bool add,
                          PsPanels w, int64_t w_row) {
  for (int p = 0; p < v.count; p += PS_GROUP)
    for (int q = 0; q < w.count; q++)
      ps_panel_kernels(v)->combine(group_at(v, p, row, end),
                                   tiles + tile_start(v, p, q) * ps_number_size(v.precision),
                                   add || p > 0, ps_panels_row(w, q, w_row));
}

/* Two steps in one pass over the rows. First w += v * tiles, unless `tiles` is NULL. Then products
 * = left' w, unless `products` is NULL. */
static PsStatus update_and_measure(const PsContext *context, PsPanels v, const char *tiles,
                                   PsPanels left, PsPanels w, bool upper, double *products) {
  int stripes = ps_stripe_count(v.rows);
  int64_t size = tile_start(left, 0, w.count);
  double *sums = ps_alloc(stripes * size, sizeof(double));
  if (!sums) return PS_NO_MEMORY;
#pragma omp parallel for num_threads(ps_team(context, threads_for(context, v, w.count)))           \
    schedule(static)
  for (int stripe = 0; stripe < stripes; stripe++) {
    int64_t end = stripe_start(v, stripe + 1, stripes);
    memset(sums + stripe * size, 0, (size_t)size * sizeof(double));
    for (int64_t row = stripe_start(v, stripe, stripes); row < end; row += CHUNK) {
      if (tiles) combine_chunk(v, row, end, tiles, true, w, row);
      if (products) dots_of_chunk(left, w, upper, row, end, sums + stripe * size);
    }
  }
  if (products) gather_tiles(left, sums, w.count, products);
  free(sums);
  return PS_OK;
}

PsStatus ps_panels_dots(const PsContext *context, PsPanels v, PsPanels w, double *products) {
  return update_and_measure(context, v, NULL, v, w, false, products);
}

PsStatus ps_panels_gram(const PsContext *context, PsPanels v, double *gram) {
  int64_t columns = ps_panels_columns(v);
  PS_TRY(update_and_measure(context, v, NULL, v, v, true, gram));
  for (int64_t row = 0; row < columns; row++)
    for (int64_t c = 0; c < row; c++) gram[row * columns + c] = gram[c * columns + row];
  return PS_OK;
}

PsStatus ps_panels_subtract(const PsContext *context, PsPanels v, const double *factors, PsPanels w,
                            double *gram) {
  char *tiles = make_tiles(v, factors, w.count, -1);
  PsStatus status = tiles ? update_and_measure(context, v, tiles, w, w, false, gram) : PS_NO_MEMORY;
  free(tiles);
  return status;
}

/* Where a product goes: to panels, or else to a matrix of doubles. */
typedef struct {
  PsPanels panels;
  double *matrix;
  int columns;
  bool consume;
} Destination;

/* Converts rows of floats to rows of `columns` doubles. Most rows are written as whole panels, so
 * that the inner loop has a constant length. That writes past the end of the row, and later rows
 * overwrite the excess. The last few rows are written exactly. */
static void widen_rows(PsPanels chunk, int64_t rows, int64_t columns, double *restrict out) {
  int64_t whole_rows = ps_max(0, rows - ps_ceil_div(ps_panels_columns(chunk) - columns, columns));
  for (int64_t row = 0; row < whole_rows; row++)
    for (int64_t q = 0; q < chunk.count; q++) {
      const float *from = ps_panels_row(chunk, (int)q, row);
#pragma omp simd
      for (int c = 0; c < PS_SINGLE_PANEL; c++)
        out[row * columns + q * PS_SINGLE_PANEL + c] = from[c];
    }
  for (int64_t row = whole_rows; row < rows; row++)
    for (int c = 0; c < columns; c++) out[row * columns + c] = ps_panels_get(chunk, row, c);
}

/* Copies the first `rows` rows of `chunk` to the destination's rows from `first` on. */
static void deliver(PsPanels chunk, int64_t rows, int64_t first, const Destination *to) {
  if (to->matrix && chunk.precision == PS_SINGLE) {
    widen_rows(chunk, rows, to->columns, to->matrix + first * to->columns);
    return;
  }
  for (int q = 0; q < chunk.count; q++) {
    const double *from = ps_panels_row(chunk, q, 0);
    int64_t skipped = (int64_t)q * PS_DOUBLE_PANEL,
            columns = ps_min(PS_DOUBLE_PANEL, to->columns - skipped);
    if (!to->matrix)
      memcpy(ps_panels_row(to->panels, q, first), from, (size_t)(rows * PS_PANEL_ROW_BYTES));
    for (int64_t row = 0; to->matrix && row < rows; row++)
      for (int64_t c = 0; c < columns; c++)
        to->matrix[(first + row) * to->columns + skipped + c] = from[row * PS_DOUBLE_PANEL + c];
  }
}

/* Computes rows [begin, end) of the product v * tiles. `chunk` is workspace for one chunk of
 * them. */
static void transform_rows(PsPanels v, int64_t begin, int64_t end, const char *tiles,
                           PsPanels chunk, const Destination *to) {
  enum { RELEASE_ROWS = 16384 };
  bool in_place = !to->matrix && v.count == 1 && chunk.count == 1;
  int64_t last = to->matrix ? ps_min(end, v.rows) : end;
  for (int64_t row = begin; row < end; row += CHUNK) {
    combine_chunk(v, row, end, tiles, false, in_place ? to->panels : chunk, in_place ? row : 0);
    if (!in_place) deliver(chunk, ps_min(CHUNK, last - row), row, to);
    for (int p = 0; to->consume && (row - begin) % RELEASE_ROWS == 0 && p < v.count; p++)
      ps_release(ps_panels_row(v, p, begin), (row - begin) * PS_PANEL_ROW_BYTES);
  }
}

static PsStatus transform(const PsContext *context, PsPanels v, const double *factors,
                          const Destination *to) {
  int count = ps_panels_for(v.precision, to->columns), threads = threads_for(context, v, count);
  PsPanels chunks = {0};
  char *tiles = make_tiles(v, factors, count, 1);
  PsStatus status =
      tiles ? ps_panels_init(&chunks, v.precision, CHUNK, threads * count) : PS_NO_MEMORY;
  if (status == PS_OK) {
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)
    for (int part = 0; part < threads; part++)
      transform_rows(v, stripe_start(v, part, threads), stripe_start(v, part + 1, threads), tiles,
                     ps_panels_view(chunks, part * count, count), to);
  }
  free(tiles);
  free(chunks.data);
  return status;
}

PsStatus ps_panels_transform(const PsContext *context, PsPanels v, const double *factors,
                             PsPanels out) {
  return transform(context, v, factors,
                   &(Destination){.panels = out, .columns = ps_panels_columns(out)});
}

PsStatus ps_panels_export(const PsContext *context, PsPanels v, const double *factors, int columns,
                          bool consume, double *matrix) {
  return transform(context, v, factors,
                   &(Destination){.matrix = matrix, .columns = columns, .consume = consume});
}
