/* A table of vertices, joined to a graph by name. */
#pragma once

#include "read-options.h"

/* Adds the columns of the table at `path` to the graph as labels. */
gboolean read_labels(const char *path, PredsubGraph *graph, const ReadOptions *options,
                     GError **error);
