/* The table of --labels, joined to a graph's vertices by name. */
#pragma once

#include "read-options.h"

/* Adds its columns to the graph as labels, if the reader was given such a table or its file. */
gboolean read_labels(PredsubGraph *graph, const ReadOptions *options, GError **error);
