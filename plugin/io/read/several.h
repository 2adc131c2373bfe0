/* A file such as GraphML or DL that holds several graphs, when all of them are wanted. */
#pragma once

#include "read-options.h"

typedef PredsubGraph *(*FileReader)(const char *path, const ReadOptions *options, GError **error);

/* Reads the file again for each of the layers that the options' Reading lists, and joins any table
 * of labels to each. They become the parts of a graph that has no vertices of its own. */
PredsubGraph *read_several(const char *path, FileReader read, const ReadOptions *options,
                           GError **error);
