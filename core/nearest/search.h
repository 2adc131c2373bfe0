/* One search for the nearest vertices of some sources. Rounded points give a shortlist for each,
 * and exact cosines put it in order. */
#pragma once

#include "nearest/best.h"
#include "nearest/two-steps.h"

/* Vertices are numbered as in the directions. Every source must have a direction. */
typedef struct {
  const PsDirections *directions;
  const int32_t *sources;
  const int32_t *slots; /* where each source's list goes; NULL for the order of the sources */
  int32_t count;
  int top;
  PsLink *links; /* lists of `top`, the nearest first, and ties by their numbers */
} PsSearch;

/* Marks places as unused. */
static inline void ps_links_empty(PsLink *links, int count) {
  for (int k = 0; k < count; k++) links[k] = (PsLink){-1, -INFINITY};
}

/* Where a search looks. */
typedef struct {
  const PsCells *cells; /* of the leaders */
  int probes;           /* with PS_ALL_CELLS, the result is exact */
  PsTwoSteps steps;
} PsEffort;

/* It is fastest if like sources are close in the list. The result does not depend on that. */
PsStatus ps_search(const PsContext *context, const char *phase, PsSearch search, PsEffort effort);
