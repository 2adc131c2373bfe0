/* From a source to a graph in memory. */
#pragma once

#include "source.h"

PredsubGraph *read_graph(Source *source, const ReadOptions *options, GError **error);
