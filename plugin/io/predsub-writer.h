#pragma once

#include "predsub-result.h"

G_BEGIN_DECLS

/**
 * predsub_result_write:
 * @self: a result
 * @part: what to write: %PREDSUB_OUTPUT_VERTICES for a table of vertices, %PREDSUB_OUTPUT_ROWS for
 *   any other table, %PREDSUB_OUTPUT_GRAPH or %PREDSUB_OUTPUT_MODEL
 * @path: (type filename): the file, or "-" for standard output
 * @cancellable: (nullable): stops the writing
 * @error: where to report a failure
 *
 * Writes one part of a result to a file, which appears whole or not at all. The extension of @path
 * chooses the format of a table or a graph, and a path without one gives CSV. A workbook gets the
 * result's further tables too, each as a sheet.
 *
 * Returns: whether it was written
 */
PREDSUB_API gboolean predsub_result_write(PredsubResult *self, PredsubOutput part, const char *path,
                                          GCancellable *cancellable, GError **error);

/**
 * predsub_table_write:
 * @self: a table
 * @path: (type filename): the file, or "-" for standard output
 * @cancellable: (nullable): stops the writing
 * @error: where to report a failure
 *
 * Writes a table as predsub_result_write() writes %PREDSUB_OUTPUT_ROWS. If the table came from a
 * result, that gets any warning.
 *
 * Returns: whether it was written
 */
PREDSUB_API gboolean predsub_table_write(PredsubTable *self, const char *path,
                                         GCancellable *cancellable, GError **error);

/**
 * predsub_check_output_path:
 * @part: what is to be written, as for predsub_result_write()
 * @path: (type filename): the file to write it to
 * @error: where to report an unknown extension, or a folder that cannot be written to
 *
 * Checks a path for output, so that a host can refuse it before a long run and not after.
 *
 * Returns: whether predsub_result_write() should be able to write there
 */
PREDSUB_API gboolean predsub_check_output_path(PredsubOutput part, const char *path,
                                               GError **error);

G_END_DECLS
