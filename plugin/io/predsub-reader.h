#pragma once

#include "predsub-format.h"
#include "predsub-operation.h"

G_BEGIN_DECLS

/**
 * PredsubReader:
 *
 * The operation that reads a graph from the file in its "path" property. Its other properties are
 * the command's reading flags.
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
