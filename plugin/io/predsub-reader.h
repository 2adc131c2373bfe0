#pragma once

#include "predsub-format.h"
#include "predsub-operation.h"

G_BEGIN_DECLS

/**
 * PredsubReader:
 *
 * The operation that reads a graph from the file in its "path" property. Its other properties are
 * the command's reading flags. It also takes a table, a matrix or a graph from memory, and applies
 * the same rules to them as to a file.
 */
#define PREDSUB_TYPE_READER (predsub_reader_get_type())
PREDSUB_API G_DECLARE_FINAL_TYPE(PredsubReader, predsub_reader, PREDSUB, READER, PredsubOperation)

/**
 * predsub_reader_new:
 *
 * Returns: (transfer full): a reader with default options
 */
PREDSUB_API PredsubReader *predsub_reader_new(void);

/**
 * predsub_reader_prepare:
 * @self: a reader that is not running
 * @operation: what the graph is for, with its options set
 * @graphs: how many graphs are read for it
 *
 * Gives the reader the operation's threads and peers, and the options that bear on reading, such as
 * "unit" and "every". If the operation takes a list and this graph is the only one, it will be
 * split into its layers or periods.
 */
PREDSUB_API void predsub_reader_prepare(PredsubReader *self, PredsubOperation *operation,
                                        guint graphs);

/**
 * predsub_reader_read:
 * @self: a reader
 * @path: (type filename): a file, or "-" for standard input
 * @cancellable: (nullable): stops the reading
 * @error: where to report a failure
 *
 * Sets the path and runs the reader.
 *
 * Returns: (transfer full): the graph
 */
PREDSUB_API PredsubGraph *predsub_reader_read(PredsubReader *self, const char *path,
                                              GCancellable *cancellable, GError **error);

/**
 * predsub_reader_set_table:
 * @self: a reader that is not running
 * @columns: (element-type PredsubArray): vectors of one length, named by their titles; if all the
 *   names are empty, the table has none
 * @first_number: what the host counts from, should the table be a matrix without names
 *
 * Has the next runs read a data frame, unless there is a path. NaN and empty text are missing
 * values. Give ids that do not fit 32 bits as text. Row names go in a first column with no title.
 */
PREDSUB_API void predsub_reader_set_table(PredsubReader *self, GPtrArray *columns,
                                          int first_number);

/**
 * predsub_reader_set_matrix:
 * @self: a reader that is not running
 * @rows: the height of the matrix
 * @columns: its width
 * @places: 32-bit integers: the row and the column of each entry, counted from 0
 * @values: (nullable): doubles: the entries, of which NaN is missing; without it all are 1
 * @row_names: (nullable): text
 * @column_names: (nullable): text
 * @first_number: the name of the first row or column, where they have none
 *
 * Has the next runs read a matrix, unless there is a path.
 */
PREDSUB_API void predsub_reader_set_matrix(PredsubReader *self, gint64 rows, gint64 columns,
                                           PredsubArray *places, PredsubArray *values,
                                           PredsubArray *row_names, PredsubArray *column_names,
                                           int first_number);

/**
 * predsub_reader_set_edges:
 * @self: a reader that is not running
 * @vertices: the number of vertices
 * @edges: as for predsub_graph_new()
 * @weights: (nullable): doubles, one for each edge; NaN is none
 * @attributes: (element-type PredsubArray): of the vertices, such as "name", "label" or "type"
 * @directed: whether the edges are arcs
 * @first_number: the name of the first vertex, if there is no attribute "name"
 *
 * Has the next runs read another library's graph, unless there is a path.
 */
PREDSUB_API void predsub_reader_set_edges(PredsubReader *self, gint64 vertices, PredsubArray *edges,
                                          PredsubArray *weights, GPtrArray *attributes,
                                          gboolean directed, int first_number);

/**
 * predsub_reader_read_lines:
 * @self: a reader
 * @path: (type filename): a file with an item, such as a name, on each line
 * @error: where to report a failure
 *
 * Reads the value of a list option. Compression and encodings are handled as for graphs; items are
 * trimmed and may be in quotes, and empty lines are left out.
 *
 * Returns: (transfer full) (array zero-terminated=1): the items
 */
PREDSUB_API char **predsub_reader_read_lines(PredsubReader *self, const char *path, GError **error);

/**
 * predsub_reader_read_rows:
 * @self: a reader
 * @path: (type filename): a delimited table, or a workbook
 * @error: where to report a failure
 *
 * Reads the value of an option that is a table. A row of titles is a row like any other.
 *
 * Returns: (transfer full) (array zero-terminated=1): the rows, with tabs between their fields
 */
PREDSUB_API char **predsub_reader_read_rows(PredsubReader *self, const char *path, GError **error);

/**
 * predsub_reader_read_pairs:
 * @self: a reader
 * @path: (type filename): an edge list
 * @error: where to report a failure
 *
 * Reads pairs of vertices as they are listed, with their order, direction and repeats.
 *
 * Returns: (transfer full): text with two names for each pair
 */
PREDSUB_API PredsubArray *predsub_reader_read_pairs(PredsubReader *self, const char *path,
                                                    GError **error);

G_END_DECLS
