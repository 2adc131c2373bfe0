/* When each vertex arrives and departs.
 *
 * In a sparse series a vertex can lack edges for a while by chance. So it counts as there from the
 * start unless two things hold. The wait for its first edge is longer than any later gap between
 * its edges. And at its own rate it would have had many edges by then, or its edges span less than
 * half of the series. The end is judged likewise. Time is measured in the edges of all vertices, so
 * a thin period counts for little. */
#pragma once

#include "follow/periods.h"

/* A vertex is there from period `first` up to `end`. Both are 0 if it never has an edge. */
typedef struct {
  int32_t first, end;
  int64_t edges; /* in all periods */
} PsSpan;

/* Sets a span for each vertex. Each period must have an edge. O(rows of all the graphs). */
PsStatus ps_find_spans(const PsContext *context, PsPeriods periods, PsSpan *spans);

/* Whether the vertex arrives or departs between two of the periods from `first` up to `end`. */
static inline bool ps_span_changes(PsSpan span, int first, int end) {
  return (span.first > first && span.first < end) || (span.end > first && span.end < end);
}
