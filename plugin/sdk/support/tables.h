/* Filling tables, and looking into them. */
#pragma once

#include "predsub-table.h"

/* Appends a column, and takes over the caller's reference. NULL stands for a column that could not
 * be made, and gives FALSE, so that the call that makes it can be the argument. */
gboolean table_take_column(PredsubTable *table, PredsubArray *column, GError **error);

/* Appends the graph's `arrays`, such as its labels. One whose name is taken gets "_input" after
 * it. Row k of the table is vertex `vertices[k]`, or vertex k if that is NULL. */
gboolean table_add_inputs(PredsubTable *table, GPtrArray *arrays, const int32_t *vertices,
                          GError **error);

/* The first column of that name, or NULL. */
PredsubArray *table_find_column(PredsubTable *table, const char *name);

/* Whether any column has a name. */
gboolean table_has_titles(PredsubTable *table);

/* The cells of a small table as text: a GStrv for each row, without the empty cells at its end. The
 * titles come first, if the table has any. Of a matrix, only the first column is given. */
GPtrArray *table_list_rows(PredsubTable *table);

/* The column "side" of a two-mode graph's vertices, which says "left" or "right". */
PredsubArray *column_of_sides(PredsubGraph *graph, GError **error);
