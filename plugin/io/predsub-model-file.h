#pragma once

#include "predsub-model.h"

G_BEGIN_DECLS

/**
 * predsub_model_save:
 * @self: a model
 * @path: (type filename): the file to write
 * @cancellable: (nullable): stops the writing
 * @error: where to report a failure
 *
 * Saves the model in a file with a format version and a checksum. The file appears whole or not at
 * all. Every later release will open it.
 *
 * Returns: whether it was written
 */
PREDSUB_API gboolean predsub_model_save(PredsubModel *self, const char *path,
                                        GCancellable *cancellable, GError **error);

/**
 * predsub_model_load:
 * @path: (type filename): a file from predsub_model_save(), which may be compressed
 * @error: where to report a file that cannot be read, is damaged, or has a newer format
 *
 * Loads a saved model.
 *
 * Returns: (transfer full): a new model, or %NULL on failure
 */
PREDSUB_API PredsubModel *predsub_model_load(const char *path, GError **error);

/**
 * predsub_model_probe:
 * @path: (type filename): a file, which may be compressed
 *
 * Tells a saved model from a graph, for an input that may be either. A file that is named .model
 * counts as a model even if it is damaged. So does a pipe, as a look at it would use up its data.
 *
 * Returns: whether the file is one for predsub_model_load()
 */
PREDSUB_API gboolean predsub_model_probe(const char *path);

G_END_DECLS
