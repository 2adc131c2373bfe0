/* Telling a matrix from a list of edges, and finding the names along its top and its side. */
#pragma once

#include "sample.h"

enum {
  USUAL_EDGE = 3,  /* fields: source, target and weight; so narrow a table is seldom a matrix */
  WIDEST_EDGE = 5, /* layer, source, target, weight and time */
  GRID_LOOKED_AT = 200, /* the most rows, and columns, whose cells are examined */
};

/* Where the cells of a matrix lie in a table. */
typedef struct {
  int columns;        /* of cells, without the column of names */
  guint first_row;    /* of cells */
  gboolean header;    /* the row above `first_row` has the names of the columns */
  int side;           /* the number of columns before the cells; one has the names of the rows */
  guint below;        /* rows of further titles between that header and the cells */
  int skipped;        /* likewise, columns between those names and the cells */
  gboolean qualified; /* names repeat, so each is joined to the band above it or before it */
} Grid;

/* The column with the names of the rows, if there is a side. */
static inline int grid_names(const Grid *grid) { return grid->side - 1 - grid->skipped; }

/* The grid of a table that is known to be a matrix. */
gboolean grid_find(Grid *grid, const Sample *sample, const ReadOptions *options, GError **error);

/* Sets `is_matrix` from the cells of a table that has no frame (see frame.h), or refuses it where
 * it could be a matrix or edges. `titled` says that its header names the ends of edges. */
gboolean grid_detect(Grid *grid, const Sample *sample, gboolean titled, const ReadOptions *options,
                     gboolean *is_matrix, GError **error);

/* The name above a column of cells. */
const char *grid_title(const Grid *grid, const Sample *sample, int column);

/* Whether a column mostly holds something else than cells, such as remarks. */
gboolean grid_column_is_text(const Grid *grid, const Sample *sample, int column);

/* Whether a field could be an entry of a matrix: a number, a missing value, true or false. */
gboolean grid_is_cell(const Sample *sample, guint row, int column);

/* The grid under a row of names. R leaves out the corner, so that its header is one field short. */
Grid grid_under(const Sample *sample, guint top);

/* The first row below any caption. A line of a caption is a short row that does not start with a
 * number. */
guint grid_find_top(const Sample *sample);
