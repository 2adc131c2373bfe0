/* From a store to a graph, as the reading flags ask. */
#pragma once

#include "format.h"

/* A plain file is mapped where it lies. Any other source is first copied to a scratch file. */
PredsubGraph *open_store(Source *source, const ReadOptions *options, GError **error);
