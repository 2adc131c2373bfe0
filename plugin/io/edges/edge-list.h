/* An edge list to a graph in memory. At the peak it holds 8 bytes a row and the graph. */
#pragma once

#include "sample.h"

PredsubGraph *read_edge_list(Input *input, Sample *sample, const ReadOptions *options,
                             GError **error);

/* The two names in each row of an edge list, as they come. */
PredsubArray *read_pairs(Input *input, Sample *sample, const ReadOptions *options, GError **error);
