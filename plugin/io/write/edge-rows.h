/* A graph as the rows of an edge list, for the formats that are one. They are the rows of its log
 * if it has one, so that times and events are kept. Otherwise each edge is a row. */
#pragma once

#include "writers.h"

enum { MOST_EDGE_CELLS = 6 };

/* Some rows. The arrays are as in a RowLog, and all but `ends` may be NULL. */
typedef struct {
  PredsubGraph *graph;
  gint64 count;
  const int32_t *ends;
  const double *weights, *times;
  const int32_t *events, *layers;
} EdgeRows;

typedef gboolean (*EdgeRowsFunc)(const EdgeRows *rows, gpointer data, GError **error);

/* Fills in the titles of the columns, and returns their number. */
int edge_rows_titles(PredsubGraph *graph, const char *titles[MOST_EDGE_CELLS]);

/* Gives `function` all rows, in batches. Unless `joined` is NULL, it gets a 1 for each row of the
 * adjacency whose vertex appears. Fails if names do not tell the vertices apart. */
gboolean edge_rows_visit(PredsubResult *result, EdgeRowsFunc function, gpointer data,
                         guint8 *joined, GError **error);

/* Fills in the cells of row k, and returns their number. That is 0 for a loop, which is no edge.
 * `room` is for the text of a date. */
int edge_rows_cells(const EdgeRows *rows, gint64 k, Cell cells[MOST_EDGE_CELLS], Short *room);
