/* The nearest vertices of some sources, by the cosine of their positions.
 *
 * For few sources, or those of a small graph, the search is exact. Otherwise it indexes the
 * vertices (cells.h), chooses an effort (effort.h), and searches with that (search.h). The cosines
 * are exact in either case. */
#pragma once

#include "nearest/effort.h"

typedef struct {
  PsPositions positions;
  const PsGraph *graph; /* whose edges suggest candidates; may be NULL */
  int top;
  bool exact; /* however long it takes */
  uint64_t seed;
} PsSimilar;

typedef struct {
  int32_t at_origin; /* vertices, which have no nearest and are nobody's nearest */
  int32_t searched;  /* sources that are not at the origin */
  int32_t sampled;   /* sources on which the recall was measured; 0 if the search was exact */
  double recall;
} PsSimilarReport;

/* Lists the `top` nearest of each source in `links`, the nearest first, and ties by their numbers.
 * Unused places get the target -1. The sources must be among the vertices of the positions. */
PsStatus ps_similar(const PsContext *context, const PsSimilar *similar, const int32_t *sources,
                    int32_t count, PsLink *links, PsSimilarReport *report);
