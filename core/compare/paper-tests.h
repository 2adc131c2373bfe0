/* The paper's tests (its Algorithm 2, and the full-ASE and estSS baselines): embed both graphs,
 * take the distance between the estimates, and do the same for pairs of graphs drawn under the
 * null. */
#pragma once

#include "compare/verdict.h"
#include "units/pair.h"

/* `options->embed` must have its method, dimension and size settled.
 *
 * Under the swap null every graph is embedded with one subsample and one seed. Under the bootstrap
 * each gets its own, as in the authors' code: with one subsample their test is far from its level.
 */
PsStatus ps_test_by_distance(const PsContext *context, const PsGraph graphs[2], const PsPair *pair,
                             const PsTestOptions *options, PsVerdict *verdict);
