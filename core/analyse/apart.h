/* The vertices that stand apart from the rest of a graph. No edge ties them to it, so they belong
 * to no community, and have no natural place on a map. */
#pragma once

#include "analyse/k-means.h"
#include "linalg/operator.h"

typedef struct {
  int32_t isolated;
  int32_t small; /* in components whose size is below the square root of the largest size */
} PsApart;

static inline int32_t ps_apart_count(PsApart apart) { return apart.isolated + apart.small; }

/* Sets each vertex's entry to the first vertex of its component. The operator must have been
 * surveyed. If it has no `join_components` method, it is treated as connected. */
PsStatus ps_list_components(const PsContext *context, const PsOperator *a, int32_t *firsts);

/* Sets each vertex's mark to PS_NO_GROUP if it stands apart, and otherwise to 0. */
PsStatus ps_mark_apart(const PsContext *context, const PsOperator *a, int32_t *marks,
                       PsApart *apart);
