/* A matrix as a graph: the one place that says what its rows and columns stand for. */
#pragma once

#include "described.h"

typedef struct {
  int64_t rows, columns;
  PsEdges entries; /* the row and column of each nonzero cell, and its value if `weighted` */
  gboolean half;   /* the matrix is symmetric, and only one of (i, j) and (j, i) is listed */
  int64_t missing; /* cells off the diagonal that have no value */
  PsEdges gaps;    /* where all such cells are, if they came through cells_add */
  PredsubArray *row_names, *column_names; /* distinct texts; either may be NULL */
} Cells;

/* Adds a cell, unless it is 0 or NaN. A NaN off the diagonal is counted as missing. */
gboolean cells_add(Cells *cells, int64_t row, int64_t column, double value, GError **error);

/* Under --bipartite the rows are one side and the columns the other. Otherwise they are the same
 * vertices: matched by name where both have names, and else by position. Takes over the entries.
 *
 * If the options want a matrix, it sets only `described->cells`, to the table of row, column and
 * value that predsub_operation_read_attributes gives. */
gboolean cells_describe(Cells *cells, const ReadOptions *options, Described *described,
                        GError **error);

void cells_clear(Cells *cells);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cells, cells_clear)
