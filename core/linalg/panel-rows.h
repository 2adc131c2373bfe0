/* Work on tall matrices that goes row by row. All but the first function take single precision. */
#pragma once

#include "linalg/panels.h"

#include <string.h>

/* Sets each row of `to` to that of `from` times its factor. NULL factors are all 1. The two may be
 * the same matrix. They may also differ in precision, if they have equally many columns. */
void ps_panels_scale_rows(const PsContext *context, const double *factors, PsPanels from,
                          PsPanels to);

/* y = alpha x + beta y. */
void ps_panels_combine(const PsContext *context, double alpha, PsPanels x, double beta, PsPanels y);

/* Gives each row the length 1. Rows of zeros stay so. */
void ps_panels_unit_rows(const PsContext *context, PsPanels x);

/* The team for a loop over all the rows of x. */
static inline int ps_panels_team(const PsContext *context, PsPanels x) {
  return ps_team(context, ps_threads_for(context, 2 * x.rows * x.count));
}

/* Copy a whole row out of the panels, and into them. */
static inline void ps_panels_read_row(PsPanels x, int64_t row, float *out) {
  for (int64_t p = 0; p < x.count; p++)
    memcpy(out + p * PS_SINGLE_PANEL, ps_panels_row(x, (int)p, row), PS_PANEL_ROW_BYTES);
}

static inline void ps_panels_write_row(PsPanels x, int64_t row, const float *values) {
  for (int64_t p = 0; p < x.count; p++)
    memcpy(ps_panels_row(x, (int)p, row), values + p * PS_SINGLE_PANEL, PS_PANEL_ROW_BYTES);
}

/* Fills x from a matrix of doubles, stored by rows, with each column times its scale. Further
 * columns become zero. */
void ps_panels_from_matrix(const PsContext *context, const double *matrix, int columns,
                           const double *scales, PsPanels x);
