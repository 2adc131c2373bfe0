/* A file that holds several graphs, such as GraphML or a stack of matrices, when all of them are
 * wanted. */
#pragma once

#include "read-options.h"

typedef PredsubGraph *(*FileReader)(const char *path, const ReadOptions *options, GError **error);

/* Reads each of the layers that the options' Reading lists: from its stack, or else by reading the
 * file again. It joins any table of labels to each. They become the parts of a graph that has no
 * vertices of its own. */
PredsubGraph *read_several(const char *path, FileReader read, const ReadOptions *options,
                           GError **error);
