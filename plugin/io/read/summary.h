/* Saying what was read, as values and as a sentence. */
#pragma once

#include "read-options.h"

/* The dictionary of predsub_graph_get_reading. `path` is NULL for data in memory. */
void summarise_reading(PredsubGraph *graph, const char *path, const ReadOptions *options);
