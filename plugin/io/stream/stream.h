/* An edge list as a graph whose edges stay on disk. If the list is sorted and its names are
 * numbers, it has no repeats, and each pass parses the files again. Any other list may have
 * repeats. It is merged once into a scratch file, which the passes then read. */
#pragma once

#include "read-options.h"

/* The graph of `path` and the `others`, which may be NULL. */
PredsubGraph *read_stream(const char *path, char **others, const ReadOptions *options,
                          GError **error);
