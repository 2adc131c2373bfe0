/* The anchored test, which goes beyond the paper.
 *
 * One orthonormal basis U is fitted on the pooled graph. Swaps do not change it, so a replicate
 * needs no eigenproblem, only Z = DU, where D is A1 - A2 with random signs. Three statistics see
 * three kinds of change:
 *
 *     |U'Z|^2                                   shifts between communities
 *     |Z|^2                                     many vertices, each moving a little
 *     max_i |Z_i|^2 / sum_j D_ij^2 |U_j|^2      a few vertices, moving far
 *
 * They are combined by their smallest p-value, calibrated on the same replicates. */
#pragma once

#include "compare/pair.h"
#include "compare/verdict.h"

/* Tests with the span of the embedding in the verdict's plan, which it uses up. Costs O(d) for each
 * differing edge and O(d^2) for each vertex, in each replicate. */
PsStatus ps_test_anchored(const PsContext *context, const PsPair *pair, int replicates,
                          uint64_t seed, PsVerdict *verdict);
