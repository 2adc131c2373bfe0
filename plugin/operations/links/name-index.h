/* Finding the rows of millions of names at once. For a few, find_row needs no table. */
#pragma once

#include "operations.h"

/* Sets ends[0][k] to the row of name 2k, and ends[1][k] to that of name 2k + 1, or to -1. In a
 * two-mode graph the first is looked for on the left side, and the second on the right. */
gboolean find_pair_rows(const PsContext *context, PredsubGraph *graph, PredsubArray *names,
                        int32_t *const ends[2], GError **error);
