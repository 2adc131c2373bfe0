/* The adjacency lists of a streamed graph, in O(n) memory. One pass counts the degrees. A second
 * spreads the entries over buckets of neighbouring rows in a scratch file, and each bucket is then
 * arranged in memory. */
#pragma once

#include "graph-private.h"

/* Takes the lists of the rows [begin, end). The arrays start at the first entry of `begin`. */
typedef gboolean (*ListSink)(int64_t begin, int64_t end, const int32_t *targets,
                             const double *weights, gpointer data, GError **error);

/* Fills `offsets`, which has room for the rows and one more. Then gives the sink all rows, in
 * order. */
gboolean stream_sort_lists(PredsubGraph *graph, const PsContext *context, int64_t *offsets,
                           ListSink sink, gpointer data, GError **error);
