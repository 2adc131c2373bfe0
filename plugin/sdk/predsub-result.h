#pragma once

#include "predsub-model.h"

G_BEGIN_DECLS

/**
 * PredsubOutput:
 * @PREDSUB_OUTPUT_VERTICES: a table with a row for each vertex of the result's graph
 * @PREDSUB_OUTPUT_ROWS: a table of other things, with no graph
 * @PREDSUB_OUTPUT_GRAPH: a new graph, perhaps with a table of its vertices
 * @PREDSUB_OUTPUT_MODEL: a table of vertices, and a model that can be saved
 *
 * What an operation chiefly gives.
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
 * What an operation found: a table, further arrays, summary values, a text and warnings. Every
 * operation uses this one form, so a host can show the results of operations it has never heard of.
 */
#define PREDSUB_TYPE_RESULT (predsub_result_get_type())
PREDSUB_API G_DECLARE_FINAL_TYPE(PredsubResult, predsub_result, PREDSUB, RESULT, GObject)

PREDSUB_API PredsubOutput predsub_result_get_output(PredsubResult *self);

/**
 * predsub_result_get_graph:
 * @self: a result
 *
 * Returns: (transfer none) (nullable): the graph whose vertices are the table's rows
 */
PREDSUB_API PredsubGraph *predsub_result_get_graph(PredsubResult *self);

/**
 * predsub_result_get_model:
 * @self: a result
 *
 * Returns: (transfer none) (nullable): the model that was fitted
 */
PREDSUB_API PredsubModel *predsub_result_get_model(PredsubResult *self);

/**
 * predsub_result_get_second:
 * @self: a result
 *
 * Returns: (transfer none) (nullable): a second table, as a result of %PREDSUB_OUTPUT_ROWS
 */
PREDSUB_API PredsubResult *predsub_result_get_second(PredsubResult *self);

/**
 * predsub_result_get_columns:
 * @self: a result
 *
 * Returns: (transfer none) (element-type PredsubArray): the columns of the table
 */
PREDSUB_API GPtrArray *predsub_result_get_columns(PredsubResult *self);

/**
 * predsub_result_find_array:
 * @self: a result
 * @name: the name of a column, or of another array
 *
 * Returns: (transfer none) (nullable): that array
 */
PREDSUB_API PredsubArray *predsub_result_find_array(PredsubResult *self, const char *name);

/**
 * predsub_result_get_summary:
 * @self: a result
 *
 * Returns: (transfer full): a dictionary of the summary values, the "warnings" and the "seconds"
 */
PREDSUB_API GVariant *predsub_result_get_summary(PredsubResult *self);

/**
 * predsub_result_get_text:
 * @self: a result
 *
 * Returns: a few lines that say what was found
 */
PREDSUB_API const char *predsub_result_get_text(PredsubResult *self);

/**
 * predsub_result_get_warnings:
 * @self: a result
 *
 * Returns: (transfer none) (array zero-terminated=1): the input's notices, then the run's warnings
 */
PREDSUB_API const char *const *predsub_result_get_warnings(PredsubResult *self);

/**
 * predsub_result_to_json:
 * @self: a result
 *
 * Returns: (transfer full): the summary as one JSON object
 */
PREDSUB_API char *predsub_result_to_json(PredsubResult *self);

/* The rest is for operations, which fill in the result that they are handed. */

/**
 * predsub_result_set_graph:
 * @self: a result
 * @graph: the graph whose vertices are the table's rows
 */
PREDSUB_API void predsub_result_set_graph(PredsubResult *self, PredsubGraph *graph);

/**
 * predsub_result_add_second:
 * @self: a result
 *
 * Returns: (transfer none): its second table, which has no columns yet
 */
PREDSUB_API PredsubResult *predsub_result_add_second(PredsubResult *self);

/**
 * predsub_result_add_column:
 * @self: a result
 * @column: an array with a row for each row of the table
 */
PREDSUB_API void predsub_result_add_column(PredsubResult *self, PredsubArray *column);

/**
 * predsub_result_add_array:
 * @self: a result
 * @array: an array of any shape
 *
 * A 32-bit integer vector named "order" lists the table's rows in the order that files give them.
 */
PREDSUB_API void predsub_result_add_array(PredsubResult *self, PredsubArray *array);

/**
 * predsub_result_set_value:
 * @self: a result
 * @key: a key of the summary
 * @value: its value; a floating reference is taken over
 */
PREDSUB_API void predsub_result_set_value(PredsubResult *self, const char *key, GVariant *value);

PREDSUB_API void predsub_result_set_model(PredsubResult *self, PredsubModel *model);
PREDSUB_API void predsub_result_set_text(PredsubResult *self, const char *text);
PREDSUB_API void predsub_result_add_warning(PredsubResult *self, const char *warning);

G_END_DECLS
