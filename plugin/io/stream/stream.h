/* An edge list as a graph that leaves its edges on disk. A sorted list of numbers is read again for
 * each pass. Any other may hide repeats, so it is merged once into a scratch file, which the passes
 * then read. */
#pragma once

#include "read-options.h"

/* The graph of `path` and the `others`, which may be NULL. */
PredsubGraph *read_stream(const char *path, char **others, const ReadOptions *options,
                          GError **error);
