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
 * Makes a reader. Set its options with g_object_set() or predsub_operation_set_option().
 *
 * Returns: (transfer full): a new reader with default options
 */
PREDSUB_API PredsubReader *predsub_reader_new(void);

/**
 * predsub_reader_prepare:
 * @self: a reader that is not running
 * @operation: the operation that the graph is for, with its options set
 * @graphs: how many graphs are read for that operation
 *
 * Sets up the reader to keep what an operation needs. It copies the operation's threads, its peers,
 * and the options that affect reading, such as "unit" and "every". If the operation takes a list of
 * graphs and @graphs is 1, the graph will be split into its layers or periods. If it gives a
 * graph, as "convert" does, the times and events of an edge list are kept for writing. If it has
 * been given a model, the edges are read as weighted, directed or two-mode if the model's were.
 * Options that are set afterwards override all that.
 *
 * A prepared reader leaves the adjacency lists of a store unread. They are checked for damage when
 * an operation runs on the graph, or when its edges are listed or written. So read with a reader
 * that is not prepared, if you will use predsub_graph_get_adjacency() yourself.
 */
PREDSUB_API void predsub_reader_prepare(PredsubReader *self, PredsubOperation *operation,
                                        guint graphs);

/**
 * predsub_reader_read:
 * @self: a reader
 * @path: (type filename) (nullable): a file, "-" for standard input, or %NULL for the data that the
 *   reader was given in memory
 * @cancellable: (nullable): stops the reading
 * @error: where to report a failure
 *
 * Reads a graph from a file, and waits until that is done. This sets the property "path" and calls
 * predsub_operation_run().
 *
 * Returns: (transfer full): a new graph, or %NULL on failure
 */
PREDSUB_API PredsubGraph *predsub_reader_read(PredsubReader *self, const char *path,
                                              GCancellable *cancellable, GError **error);

/**
 * PredsubTableForm:
 * @PREDSUB_TABLE_FORM_FRAME: a data frame
 * @PREDSUB_TABLE_FORM_ARRAY: an array of two dimensions. If it holds numbers, it may be one column
 *   that is a matrix.
 * @PREDSUB_TABLE_FORM_LISTS: a list of lists, which may be the rows of a matrix
 * @PREDSUB_TABLE_FORM_TUPLES: a list of tuples, which are never the rows of a matrix
 *
 * What a table was in the calling program. That is evidence of what it means; docs/tables.md has
 * the rules.
 */
typedef enum {
  PREDSUB_TABLE_FORM_FRAME,
  PREDSUB_TABLE_FORM_ARRAY,
  PREDSUB_TABLE_FORM_LISTS,
  PREDSUB_TABLE_FORM_TUPLES,
} PredsubTableForm;

/**
 * predsub_reader_set_frame:
 * @self: a reader that is not running
 * @table: an edge list or an adjacency matrix; the reader decides which
 * @form: what the table was
 * @row_names: (nullable): a name for each row, such as a data frame's index
 * @first_number: the number, usually 0 or 1, of the first row or column that has no name
 *
 * Gives the reader a table, which its runs read while "path" is unset. The reader takes a reference
 * to it. Give ids that a double cannot hold exactly as text.
 */
PREDSUB_API void predsub_reader_set_frame(PredsubReader *self, PredsubTable *table,
                                          PredsubTableForm form, PredsubArray *row_names,
                                          int first_number);

/**
 * predsub_reader_set_graph:
 * @self: a reader that is not running
 * @vertices: the number of vertices
 * @edges: as for predsub_graph_new()
 * @directed: whether the edges are arcs
 * @vertex_attributes: (nullable): a row for each vertex, with columns such as "name" or "type"
 * @edge_attributes: (nullable): a row for each edge, with columns such as "weight" or "time"
 * @graph_attributes: (nullable): one row
 * @first_number: the name of the first vertex, usually 0 or 1, if there is no attribute "name"
 *
 * Gives the reader a graph from another library, which its runs read while "path" is unset. Its
 * attributes mean what those of a GraphML file do, and the graph keeps them. The reader takes
 * references, and checks the lengths when it runs.
 */
PREDSUB_API void predsub_reader_set_graph(PredsubReader *self, gint64 vertices, PredsubArray *edges,
                                          gboolean directed, PredsubTable *vertex_attributes,
                                          PredsubTable *edge_attributes,
                                          PredsubTable *graph_attributes, int first_number);

/**
 * predsub_reader_set_table:
 * @self: a reader that is not running
 * @columns: (element-type PredsubArray): vectors of one length, whose names are the titles of the
 *   columns. If all the names are empty, the table has no titles.
 * @first_number: the name of the first vertex, usually 0 or 1, if the table turns out to be a
 *   matrix without names
 *
 * Does as predsub_reader_set_frame() for a list of columns, which are read just as a file's would
 * be. Row names go in a first column with no title.
 */
PREDSUB_API void predsub_reader_set_table(PredsubReader *self, GPtrArray *columns,
                                          int first_number);

/**
 * predsub_reader_set_matrix:
 * @self: a reader that is not running
 * @rows: the height of the matrix
 * @columns: its width
 * @places: 32-bit integers in two columns: the row and the column of each entry, counted from 0
 * @values: (nullable): a double for each entry, with NaN for a missing one; without it every entry
 *   is 1
 * @row_names: (nullable): text with a name for each row
 * @column_names: (nullable): text with a name for each column
 * @first_number: the name of the first row or column, usually 0 or 1, if they have no names
 *
 * Gives the reader a sparse matrix, which its runs read while "path" is unset. The reader takes a
 * reference to each array, and checks them when it runs.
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
 * @weights: (nullable): a double for each edge, with NaN for a missing weight
 * @attributes: (element-type PredsubArray): attributes of the vertices, such as "name", "label" or
 *   "type"
 * @directed: whether the edges are arcs
 * @first_number: the name of the first vertex, usually 0 or 1, if there is no attribute "name"
 *
 * Does as predsub_reader_set_graph() for a graph whose edges have no attribute but their weights.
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
 * Reads a file as the value of an option that is a list. Compression and encodings are handled as
 * for graphs. Items are trimmed and may be in quotes. Empty lines are left out.
 *
 * Returns: (transfer full) (array zero-terminated=1): the items, or %NULL on failure; free them
 *   with g_strfreev()
 */
PREDSUB_API char **predsub_reader_read_lines(PredsubReader *self, const char *path, GError **error);

/**
 * predsub_reader_read_table:
 * @self: a reader
 * @path: (type filename): a delimited table, or a workbook
 * @error: where to report a failure
 *
 * Reads a file as the value of an option that is a table; see predsub_operation_set_table(). The
 * columns are text and have no names. A row of titles is the first row, as it shows to be one only
 * when the rows are matched to vertices or graphs.
 *
 * Returns: (transfer full): a new table, or %NULL on failure
 */
PREDSUB_API PredsubTable *predsub_reader_read_table(PredsubReader *self, const char *path,
                                                    GError **error);

/**
 * predsub_reader_read_rows:
 * @self: a reader
 * @path: (type filename): a delimited table, or a workbook
 * @error: where to report a failure
 *
 * Does as predsub_reader_read_table(), and gives the table as a list of rows.
 *
 * Returns: (transfer full) (array zero-terminated=1): the rows with tabs between their fields, or
 *   %NULL on failure; free them with g_strfreev()
 */
PREDSUB_API char **predsub_reader_read_rows(PredsubReader *self, const char *path, GError **error);

/**
 * predsub_reader_read_pairs:
 * @self: a reader
 * @path: (type filename): an edge list
 * @error: where to report a failure
 *
 * Reads pairs of vertices as they are listed. Their order, their direction and any repeats are
 * kept.
 *
 * Returns: (transfer full): a new vector of text in which each pair is two consecutive names, or
 *   %NULL on failure
 */
PREDSUB_API PredsubArray *predsub_reader_read_pairs(PredsubReader *self, const char *path,
                                                    GError **error);

/**
 * predsub_operation_read_labels:
 * @self: a running operation that has its own option "labels", which is declared as the reader's is
 * @graph: a graph that nothing else uses yet, such as one from predsub_graph_with_title()
 * @result: gets the warnings
 * @error: where to report a failure
 *
 * Joins the table of that option to the graph, as a reader would. This is for an operation that
 * adds vertices to its graph first. It does nothing if the option was not given.
 *
 * Returns: whether it succeeded
 */
PREDSUB_API gboolean predsub_operation_read_labels(PredsubOperation *self, PredsubGraph *graph,
                                                   PredsubResult *result, GError **error);

/**
 * predsub_operation_read_attributes:
 * @self: a running operation whose option "attributes" was given a table or the path of a file
 * @graph: the graph that they describe, whose names help to tell a row of titles
 * @result: gets the warnings
 * @error: where to report a failure
 *
 * Reads the attributes of vertices. A table gets titles, and its columns of numbers become doubles.
 * Its first column stays as it is. A dense matrix becomes a table of one column, which is a matrix.
 * A sparse matrix becomes a table of its cells, with the columns "row", "column" and "value". Rows
 * and columns are counted from 0, and a last row has a 0 for the last cell. A host gives a matrix
 * from memory in those same forms.
 *
 * Returns: (transfer full): a new table, or %NULL on failure
 */
PREDSUB_API PredsubTable *predsub_operation_read_attributes(PredsubOperation *self,
                                                            PredsubGraph *graph,
                                                            PredsubResult *result, GError **error);

G_END_DECLS
