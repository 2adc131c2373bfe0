/* Telling a file's format from its content. */
#pragma once

#include "sample.h"

/* The format that the options name, or else the one that the first block shows. Of an edge list or
 * a matrix it also takes the sample. */
gboolean detect_format(Input *input, const char *path, const ReadOptions *options,
                       PredsubFormat *format, Sample *sample, GError **error);
