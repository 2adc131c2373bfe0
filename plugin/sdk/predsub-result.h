#pragma once

#include "predsub-model.h"
#include "predsub-table.h"

G_BEGIN_DECLS

/**
 * PredsubOutput:
 * @PREDSUB_OUTPUT_VERTICES: a table with a row for each vertex of the result's graph
 * @PREDSUB_OUTPUT_ROWS: a table whose rows are not vertices, such as links or periods; it needs no
 *   graph
 * @PREDSUB_OUTPUT_GRAPH: a new graph, perhaps with a table of its vertices
 * @PREDSUB_OUTPUT_MODEL: a table of vertices, and a model that can be saved
 *
 * The main kind of output that an operation gives. It also selects the part of a result that
 * predsub_result_write() writes.
 */
typedef enum {
  PREDSUB_OUTPUT_VERTICES,
  PREDSUB_OUTPUT_ROWS,
  PREDSUB_OUTPUT_GRAPH,
  PREDSUB_OUTPUT_MODEL,
} PredsubOutput;

/**
 * PredsubResult:
 *
 * What an operation found: a main table, further tables and arrays, summary values, a text and
 * warnings. Every operation uses this one form, so a host can show the results of operations it has
 * never heard of.
 */
#define PREDSUB_TYPE_RESULT (predsub_result_get_type())
PREDSUB_API G_DECLARE_FINAL_TYPE(PredsubResult, predsub_result, PREDSUB, RESULT, GObject)

/**
 * predsub_result_get_output:
 * @self: a result
 *
 * Tells what kind of result this is.
 *
 * Returns: the main kind of output of the operation that made it
 */
PREDSUB_API PredsubOutput predsub_result_get_output(PredsubResult *self);

/**
 * predsub_result_get_graph:
 * @self: a result
 *
 * Gets the graph whose vertices are the rows of the table. For an operation that makes a graph,
 * this is that graph.
 *
 * Returns: (transfer none) (nullable): the graph, which the result owns; or %NULL if it has none
 */
PREDSUB_API PredsubGraph *predsub_result_get_graph(PredsubResult *self);

/**
 * predsub_result_get_model:
 * @self: a result
 *
 * Gets the model that the operation fitted.
 *
 * Returns: (transfer none) (nullable): the model, which the result owns; or %NULL if it has none
 */
PREDSUB_API PredsubModel *predsub_result_get_model(PredsubResult *self);

/**
 * predsub_result_list_tables:
 * @self: a result
 *
 * Lists the names of the result's tables. The main table comes first.
 *
 * Returns: (transfer full) (array zero-terminated=1): the names; free them with g_strfreev()
 */
PREDSUB_API char **predsub_result_list_tables(PredsubResult *self);

/**
 * predsub_result_get_table:
 * @self: a result
 * @name: the name of one of its tables
 * @error: where to report an unknown name, or a lack of memory
 *
 * Gets a table by its name. The main table comes as a file has it. So if its rows are vertices, it
 * starts with their names and ends with their labels.
 *
 * Returns: (transfer full): the table, or %NULL on failure
 */
PREDSUB_API PredsubTable *predsub_result_get_table(PredsubResult *self, const char *name,
                                                   GError **error);

/**
 * predsub_graph_to_tables:
 * @self: a graph that holds its edges
 * @result: (nullable): a result whose graph is @self; its columns join those of the vertices
 * @directed: (out): whether the edges are arcs
 * @vertex_attributes: (out) (transfer full): a row for each vertex, which starts with its "name"
 * @edge_attributes: (out) (transfer full): a row for each edge
 * @graph_attributes: (out) (transfer full): one row, or no columns
 * @error: where to report a failure, after which nothing else is set
 *
 * Gives a graph with all its attributes, for another library. It is the reverse of
 * predsub_reader_set_graph(). A graph that came with attributes gives its edges as they came, with
 * their directions, loops and repeats. An attribute that has the name of one of the result's
 * columns gets "_input" after it.
 *
 * Returns: (transfer full): the edges, in the form that predsub_graph_new() takes; or %NULL on
 *   failure
 */
PREDSUB_API PredsubArray *predsub_graph_to_tables(PredsubGraph *self, PredsubResult *result,
                                                  gboolean *directed,
                                                  PredsubTable **vertex_attributes,
                                                  PredsubTable **edge_attributes,
                                                  PredsubTable **graph_attributes, GError **error);

/**
 * predsub_result_get_second:
 * @self: a result
 *
 * Gets the table that an option such as "out-vertices" asked for, as a result of the kind
 * %PREDSUB_OUTPUT_ROWS. predsub_result_get_table() gives that table too, and all the others.
 *
 * Returns: (transfer none) (nullable): the second table, which @self owns; or %NULL if it has none
 */
PREDSUB_API PredsubResult *predsub_result_get_second(PredsubResult *self);

/**
 * predsub_result_get_columns:
 * @self: a result
 *
 * Gets the columns of the main table. A matrix stands for several columns: files call those of "x"
 * x1, x2 and so on.
 *
 * Returns: (transfer none) (element-type PredsubArray): the columns, in a list that the result owns
 */
PREDSUB_API GPtrArray *predsub_result_get_columns(PredsubResult *self);

/**
 * predsub_result_get_arrays:
 * @self: a result
 *
 * Gets the further arrays, which are not columns of the table.
 *
 * Returns: (transfer none) (element-type PredsubArray): the arrays, in a list that the result owns
 */
PREDSUB_API GPtrArray *predsub_result_get_arrays(PredsubResult *self);

/**
 * predsub_result_find_array:
 * @self: a result
 * @name: the name of a column, or of another array
 *
 * Finds an array by its name: first among the columns of the table, then among the further arrays.
 *
 * Returns: (transfer none) (nullable): the array, which the result owns; or %NULL if there is none
 */
PREDSUB_API PredsubArray *predsub_result_find_array(PredsubResult *self, const char *name);

/**
 * predsub_result_get_summary:
 * @self: a result
 *
 * Gathers the summary values into a dictionary of type `a{sv}`. It also has the "warnings", and the
 * "seconds" that were spent to "read", "compute" and "write".
 *
 * Returns: (transfer full): a new dictionary
 */
PREDSUB_API GVariant *predsub_result_get_summary(PredsubResult *self);

/**
 * predsub_result_get_text:
 * @self: a result
 *
 * Gets a few lines that tell a person what was found.
 *
 * Returns: the text, which the result owns; it may be empty
 */
PREDSUB_API const char *predsub_result_get_text(PredsubResult *self);

/**
 * predsub_result_get_warnings:
 * @self: a result
 *
 * Gets the warnings. The notices of the input graphs come first, then the warnings of the run.
 *
 * Returns: (transfer none) (array zero-terminated=1): the messages, which the result owns
 */
PREDSUB_API const char *const *predsub_result_get_warnings(PredsubResult *self);

/**
 * predsub_result_to_json:
 * @self: a result
 *
 * Writes the dictionary of predsub_result_get_summary() as one JSON object. NaN and infinity become
 * null.
 *
 * Returns: (transfer full): the JSON text; free it with g_free()
 */
PREDSUB_API char *predsub_result_to_json(PredsubResult *self);

/* The rest is for operations, which fill in the result that they are handed. */

/**
 * predsub_result_set_graph:
 * @self: a result
 * @graph: the graph whose vertices are the table's rows
 *
 * Sets the result's graph, and takes a reference to it. An operation must do this unless its output
 * is %PREDSUB_OUTPUT_ROWS.
 */
PREDSUB_API void predsub_result_set_graph(PredsubResult *self, PredsubGraph *graph);

/**
 * predsub_result_add_table:
 * @self: a result
 * @name: what the table is called
 * @table: (nullable): the table, or %NULL to give this name to the main table
 *
 * Adds a table, and takes a reference to it. An earlier table of the same name is dropped.
 */
PREDSUB_API void predsub_result_add_table(PredsubResult *self, const char *name,
                                          PredsubTable *table);

/**
 * predsub_result_add_second:
 * @self: a result
 *
 * Gives the result an empty second table for the operation to fill. It replaces any earlier one.
 * New operations use predsub_result_add_table().
 *
 * Returns: (transfer none): the second table, which @self owns
 */
PREDSUB_API PredsubResult *predsub_result_add_second(PredsubResult *self);

/**
 * predsub_result_add_column:
 * @self: a result
 * @column: an array with a row for each row of the table
 *
 * Appends a column to the table, and takes a reference to it. An earlier column of the same name is
 * dropped.
 */
PREDSUB_API void predsub_result_add_column(PredsubResult *self, PredsubArray *column);

/**
 * predsub_result_add_array:
 * @self: a result
 * @array: an array of any shape
 *
 * Adds an array that is not a column of the table, and takes a reference to it. An earlier array of
 * the same name is dropped. Hosts get it from predsub_result_find_array().
 *
 * One name is special. A vector of 32-bit integers named "order" lists the table's rows in the
 * order in which files give them.
 */
PREDSUB_API void predsub_result_add_array(PredsubResult *self, PredsubArray *array);

/**
 * predsub_result_set_value:
 * @self: a result
 * @key: a key of the summary
 * @value: its value; a floating reference is taken over
 *
 * Sets a value of the summary, and takes a reference to it. Keys stay in the order in which they
 * were first set.
 */
PREDSUB_API void predsub_result_set_value(PredsubResult *self, const char *key, GVariant *value);

/**
 * predsub_result_set_model:
 * @self: a result
 * @model: the model that the operation fitted
 *
 * Sets the result's model, and takes a reference to it.
 */
PREDSUB_API void predsub_result_set_model(PredsubResult *self, PredsubModel *model);

/**
 * predsub_result_set_text:
 * @self: a result
 * @text: a few lines that tell a person what was found, each ended by a newline
 *
 * Replaces the result's text with a copy of @text. Bytes that are not UTF-8 are replaced.
 */
PREDSUB_API void predsub_result_set_text(PredsubResult *self, const char *text);

/**
 * predsub_result_add_warning:
 * @self: a result
 * @warning: a message for the user
 *
 * Appends a copy of @warning to the result's warnings. Bytes that are not UTF-8 are replaced.
 */
PREDSUB_API void predsub_result_add_warning(PredsubResult *self, const char *warning);

G_END_DECLS
