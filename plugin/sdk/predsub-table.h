#pragma once

#include "predsub-graph.h"

G_BEGIN_DECLS

/**
 * PredsubTable:
 *
 * Named, typed columns of one length. Every table goes in and comes out in this form: a data frame,
 * the attributes of a graph, a table that an option takes, and each table of a result.
 *
 * NaN and empty text are missing values, so integers or booleans that have some are held as
 * doubles. A matrix stands for several columns: files call those of "x" x1, x2 and so on. If no
 * column has a name, the table has no titles, and its first row may hold them.
 *
 * Fill a table before you hand it on. It must not change after that, so threads may share it.
 */
#define PREDSUB_TYPE_TABLE (predsub_table_get_type())
PREDSUB_API G_DECLARE_FINAL_TYPE(PredsubTable, predsub_table, PREDSUB, TABLE, GObject)

/**
 * predsub_table_new:
 * @graph: (nullable): the graph whose vertices are the table's rows, in their order
 *
 * Makes a table without columns.
 *
 * Returns: (transfer full): a new table
 */
PREDSUB_API PredsubTable *predsub_table_new(PredsubGraph *graph);

/**
 * predsub_table_add_column:
 * @self: a table that nothing else uses yet
 * @column: an array with a row for each row of the table
 * @error: where to report a wrong length
 *
 * Appends a column, and takes a reference to it. The first column sets the number of rows, unless
 * the table has a graph.
 *
 * Returns: whether it was added
 */
PREDSUB_API gboolean predsub_table_add_column(PredsubTable *self, PredsubArray *column,
                                              GError **error);

/**
 * predsub_table_get_columns:
 * @self: a table
 *
 * Gets the columns.
 *
 * Returns: (transfer none) (element-type PredsubArray): the columns, in a list that the table owns
 */
PREDSUB_API GPtrArray *predsub_table_get_columns(PredsubTable *self);

/**
 * predsub_table_get_rows:
 * @self: a table
 *
 * Counts the rows.
 *
 * Returns: the number of rows
 */
PREDSUB_API gint64 predsub_table_get_rows(PredsubTable *self);

/**
 * predsub_table_get_graph:
 * @self: a table
 *
 * Gets the graph that the table was made with.
 *
 * Returns: (transfer none) (nullable): the graph, which the table owns; or %NULL if it has none
 */
PREDSUB_API PredsubGraph *predsub_table_get_graph(PredsubTable *self);

/**
 * predsub_table_new_from_arrow:
 * @stream: a `struct ArrowArrayStream` of Arrow's C stream interface. It is released in any case.
 * @error: where to report a failure of the stream, or a lack of memory
 *
 * Reads all of an Arrow stream. docs/tables.md says what each Arrow type becomes. Text is not
 * copied until it is needed, so the columns may keep the stream's arrays alive.
 *
 * Returns: (transfer full): a new table, or %NULL on failure
 */
PREDSUB_API PredsubTable *predsub_table_new_from_arrow(gpointer stream, GError **error);

/**
 * predsub_table_to_arrow:
 * @self: a table
 * @stream: a `struct ArrowArrayStream` to fill in, which the caller must release
 *
 * Offers the table as an Arrow stream of one batch. Missing values become nulls, and a matrix
 * becomes its columns. The stream may outlive the table.
 */
PREDSUB_API void predsub_table_to_arrow(PredsubTable *self, gpointer stream);

G_END_DECLS
