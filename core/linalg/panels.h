/* Tall matrices as runs of four-column panels, and the threaded products that solvers need. */
#pragma once

#include "kernels/kernels.h"

typedef struct {
  double *data;
  int64_t rows;
  int64_t stride; /* doubles from one panel to the next; one or two rows of zeros end each */
  int count;
} PsPanels;

static inline int ps_panels_for(int columns) { return (columns + PS_PANEL - 1) / PS_PANEL; }

/* A view of `count` panels from `first` on. */
static inline PsPanels ps_panels_slice(PsPanels panels, int first, int count) {
  return (PsPanels){panels.data + first * panels.stride, panels.rows, panels.stride, count};
}

static inline double *ps_panels_at(PsPanels panels, int64_t row, int column) {
  return panels.data + column / PS_PANEL * panels.stride + row * PS_PANEL + column % PS_PANEL;
}

/* Allocates without touching: a panel costs memory once it is written. Free `data`. */
PsStatus ps_panels_init(PsPanels *panels, int64_t rows, int count);

/* Copies the row-major `matrix` into the first `columns` columns, and zeroes the others. */
void ps_panels_load(PsPanels panels, const double *matrix, int columns);

void ps_panels_zero_padding(PsPanels panels);

/* Small matrices here have a row for each column of v and a column for each of w or out. */

/* products = v' w. */
PsStatus ps_panels_dots(const PsContext *context, PsPanels v, PsPanels w, double *products);

/* w -= v factors. */
PsStatus ps_panels_subtract(const PsContext *context, PsPanels v, const double *factors,
                            PsPanels w);

/* out = v factors, where out may be a part of v. */
PsStatus ps_panels_transform(const PsContext *context, PsPanels v, const double *factors,
                             PsPanels out);

/* The first `columns` columns of v factors, as a row-major matrix. `factors` has whole panels. */
PsStatus ps_panels_export(const PsContext *context, PsPanels v, const double *factors, int columns,
                          double *matrix);
