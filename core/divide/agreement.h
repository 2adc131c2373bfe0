/* How well two divisions of the same nodes agree. */
#pragma once

#include "divide/leiden.h"

/* The adjusted Rand index (Hubert and Arabie 1985), from the pairs of nodes that share a group in
 * both divisions, in the first, and in the second. */
double ps_rand_index(double both, double first, double second, double nodes);

/* Returns that index. Unless `steadiness` is NULL, each node's entry gains a number from 0 to 1,
 * which says how well its group in the second division matches that in the first. */
double ps_agreement(PsWork *work, int32_t nodes, PsGrouping first, PsGrouping second,
                    float *steadiness);
