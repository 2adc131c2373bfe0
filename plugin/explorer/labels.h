/* Which column of a graph's labels is worth predicting. */
#pragma once

#include "edges.h"

/* The name of the first column of text whose values recur, and that some vertices lack. It is NULL
 * if there is none, if the graph already has predictions, or if it is too large to wait for. */
const char *labels_to_predict(PredsubGraph *graph);
