/* Tall matrices, stored as runs of panels (see kernels/kernels.h), and the threaded dense products
 * that the eigensolver needs. The tall matrices have either precision. The small ones are doubles,
 * stored by rows, with a row for each column of v and a column for each column of w or out. */
#pragma once

#include "kernels/kernels.h"

typedef struct {
  char *data;
  PsPrecision precision;
  int64_t rows;
  int64_t stride; /* bytes from one panel to the next; at least one row of zeros ends each */
  int count;
} PsPanels;

/* The most bytes of a panel that stay in the caches of the cores. */
enum { PS_CACHED_BYTES = 2 << 20 };

/* The rows of a panel, with the zeros that end it. */
static inline int64_t ps_padded_rows(int64_t rows) {
  return (rows / PS_ROW_MULTIPLE + 1) * PS_ROW_MULTIPLE;
}

/* The columns of one panel. */
static inline int ps_panel_width(PsPrecision precision) {
  return precision == PS_SINGLE ? PS_SINGLE_PANEL : PS_DOUBLE_PANEL;
}

static inline int64_t ps_number_size(PsPrecision precision) {
  return precision == PS_SINGLE ? sizeof(float) : sizeof(double);
}

/* The panels that hold `columns` columns. */
static inline int ps_panels_for(PsPrecision precision, int columns) {
  return (int)ps_ceil_div(columns, ps_panel_width(precision));
}

static inline int ps_panels_columns(PsPanels panels) {
  return panels.count * ps_panel_width(panels.precision);
}

static inline void *ps_panels_row(PsPanels panels, int panel, int64_t row) {
  return panels.data + panel * panels.stride + row * PS_PANEL_ROW_BYTES;
}

/* A view of `count` panels from `first` on. */
static inline PsPanels ps_panels_view(PsPanels panels, int first, int count) {
  panels.data = ps_panels_row(panels, first, 0);
  panels.count = count;
  return panels;
}

/* A view of `count` rows from `first` on. Dense products also read the rows just after the view, as
 * if those were its zero padding. */
static inline PsPanels ps_panels_rows(PsPanels panels, int64_t first, int64_t count) {
  panels.data = ps_panels_row(panels, 0, first);
  panels.rows = count;
  return panels;
}

/* Single entries, for work that is not in a hot loop. */
static inline double ps_panels_get(PsPanels panels, int64_t row, int column) {
  int width = ps_panel_width(panels.precision);
  const void *numbers = ps_panels_row(panels, column / width, row);
  return panels.precision == PS_SINGLE ? ((const float *)numbers)[column % width]
                                       : ((const double *)numbers)[column % width];
}

static inline void ps_panels_set(PsPanels panels, int64_t row, int column, double value) {
  int width = ps_panel_width(panels.precision);
  void *numbers = ps_panels_row(panels, column / width, row);
  if (panels.precision == PS_SINGLE)
    ((float *)numbers)[column % width] = (float)value;
  else
    ((double *)numbers)[column % width] = value;
}

/* Adds values[c] * scales[c] to each of the first `columns` entries of a row. */
static inline void ps_panels_add_to_row(PsPanels panels, int64_t row, const double *values,
                                        const double *scales, int columns) {
  int width = ps_panel_width(panels.precision);
  for (int p = 0; columns > 0; p++, columns -= width, values += width, scales += width) {
    void *numbers = ps_panels_row(panels, p, row);
    int count = (int)ps_min(width, columns);
    if (panels.precision == PS_SINGLE)
      for (int c = 0; c < count; c++) ((float *)numbers)[c] += (float)(values[c] * scales[c]);
    else
      for (int c = 0; c < count; c++) ((double *)numbers)[c] += values[c] * scales[c];
  }
}

/* to += factor * from, for two rows of a panel. */
static inline void ps_panel_row_add(PsPrecision precision, void *restrict to, double factor,
                                    const void *restrict from) {
  if (precision == PS_SINGLE)
    for (int c = 0; c < PS_SINGLE_PANEL; c++)
      ((float *)to)[c] += (float)factor * ((const float *)from)[c];
  else
    for (int c = 0; c < PS_DOUBLE_PANEL; c++)
      ((double *)to)[c] += factor * ((const double *)from)[c];
}

static inline const PsPanelKernels *ps_panel_kernels(PsPanels panels) {
  return &ps_kernels()->panels[panels.precision];
}

/* Allocates without touching: a panel costs memory once it is written. Free `data`. */
PsStatus ps_panels_init(PsPanels *panels, PsPrecision precision, int64_t rows, int count);

void ps_panels_zero(PsPanels panels);

/* Reads a panel from start to end, if it fits the caches, before its rows are read in random order.
 * Other cores wrote most of it, and sequential reads fetch it far faster than scattered ones. It
 * uses real loads, because the processor would drop most of a burst of prefetches. */
void ps_panel_pull_into_cache(PsPanels panel);

/* Zeroes the rows after the last. Whoever fills a panel row by row must call this. */
void ps_panels_zero_padding(PsPanels panels);

/* products = v' w. */
PsStatus ps_panels_dots(const PsContext *context, PsPanels v, PsPanels w, double *products);

/* gram = v' v, in little more than half the time. */
PsStatus ps_panels_gram(const PsContext *context, PsPanels v, double *gram);

/* w -= v factors, and then gram = w' w unless that is NULL, in one pass over the rows. */
PsStatus ps_panels_subtract(const PsContext *context, PsPanels v, const double *factors, PsPanels w,
                            double *gram);

/* out = v factors, where out may be a part of v. */
PsStatus ps_panels_transform(const PsContext *context, PsPanels v, const double *factors,
                             PsPanels out);

/* Writes the first `columns` columns of v factors as a matrix of doubles, stored by rows. The
 * columns of `factors` fill whole panels. With `consume`, v is lost: its memory goes back to the
 * system as the matrix fills, so that the two are never both held whole. */
PsStatus ps_panels_export(const PsContext *context, PsPanels v, const double *factors, int columns,
                          bool consume, double *matrix);
