/* What two divisions have in common, among the vertices that have a group in both. */
#pragma once

#include "follow/census.h"

typedef struct {
  int32_t groups[2];
  int32_t sizes[2];
  int32_t shared;
} PsOverlap;

/* Lists the pairs of groups that share a vertex, and sets their count. The labels must hold for all
 * periods. NULL without memory; free the result. O(vertices). */
PsOverlap *ps_list_overlaps(int32_t vertices, PsLabels first, PsLabels second, int32_t *count);

/* The nats that it takes to describe each division to one who knows the other: the variation of
 * information (Meila 2007), times the number of vertices. */
PsStatus ps_divisions_apart(int32_t vertices, PsLabels first, PsLabels second, double *nats);
