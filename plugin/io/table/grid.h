/* Telling a matrix from a list of edges, and finding the names along its top and its side. */
#pragma once

#include "sample.h"

typedef struct {
  int columns;     /* after the side */
  guint first_row; /* of cells */
  gboolean header; /* the row above that has names */
  gboolean side;   /* the first column has names */
} Grid;

/* The grid of a table that is known to be a matrix. */
gboolean grid_find(Grid *grid, const Sample *sample, const ReadOptions *options, GError **error);

/* Whether the names along the top come again down the side, which settles it. Sets `grid` if so. */
gboolean grid_is_framed(Grid *grid, const Sample *sample, const ReadOptions *options);

/* Judges any other table by its cells, or refuses it where it could be either. `titled` says that
 * its header names the ends of edges. */
gboolean grid_detect(Grid *grid, const Sample *sample, gboolean titled, const ReadOptions *options,
                     gboolean *is_matrix, GError **error);

/* The name above a column of cells. */
const char *grid_title(const Grid *grid, const Sample *sample, int column);

/* Whether a column mostly holds something else than cells, such as remarks. */
gboolean grid_column_is_text(const Grid *grid, const Sample *sample, int column);
