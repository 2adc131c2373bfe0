/* Telling a matrix from a list of edges, and finding the names along its top and its side. */
#pragma once

#include "sample.h"

/* Where the cells of a matrix lie in a table. */
typedef struct {
  int columns;     /* of cells, without the column of names */
  guint first_row; /* of cells */
  gboolean header; /* the row above `first_row` has the names of the columns */
  gboolean side;   /* the first column has the names of the rows */
} Grid;

/* The grid of a table that is known to be a matrix. */
gboolean grid_find(Grid *grid, const Sample *sample, const ReadOptions *options, GError **error);

/* Whether most names of the rows are also names of columns, which proves the table to be a matrix.
 * Sets `grid` if so. */
gboolean grid_is_framed(Grid *grid, const Sample *sample, const ReadOptions *options);

/* Sets `is_matrix` for any other table from its cells, or refuses it where it could be a matrix or
 * edges. `titled` says that its header names the ends of edges. */
gboolean grid_detect(Grid *grid, const Sample *sample, gboolean titled, const ReadOptions *options,
                     gboolean *is_matrix, GError **error);

/* The name above a column of cells. */
const char *grid_title(const Grid *grid, const Sample *sample, int column);

/* Whether a column mostly holds something else than cells, such as remarks. */
gboolean grid_column_is_text(const Grid *grid, const Sample *sample, int column);
