/* A matrix as a graph: the one place that says what its rows and columns stand for. */
#pragma once

#include "described.h"

typedef struct {
  int64_t rows, columns;
  PsEdges
      entries;   /* a row and a column for each cell that is not 0, with its value if `weighted` */
  gboolean half; /* it is symmetric, and only one of each two cells is listed */
  int64_t missing;                        /* cells that have no value */
  PredsubArray *row_names, *column_names; /* distinct texts; either may be NULL */
} Cells;

/* Adds a cell. A value of NaN is missing. */
gboolean cells_add(Cells *cells, int64_t row, int64_t column, double value, GError **error);

/* Under --bipartite the rows are one side and the columns the other. Otherwise they are the same
 * vertices: matched by name where both have names, and else by position. Takes over the entries. */
gboolean cells_describe(Cells *cells, const ReadOptions *options, Described *described,
                        GError **error);

void cells_clear(Cells *cells);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cells, cells_clear)
