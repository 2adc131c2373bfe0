/* k-means on the rows of a tall matrix. As in Algorithm 1, the centres are fitted on a sample of
 * the rows, and the rest are placed by them. */
#pragma once

#include "linalg/panels.h"

enum { PS_NO_GROUP = -1 };

/* `labels` has a number for each of the first `count` rows of x, which is in single precision. Rows
 * labelled PS_NO_GROUP are left out. Each of the others gets the number of its nearest centre, from
 * 0. Every group gets a row, so there must be at least `groups` of them. */
PsStatus ps_k_means(const PsContext *context, PsPanels x, int32_t count, int groups, uint64_t seed,
                    int32_t *labels);
