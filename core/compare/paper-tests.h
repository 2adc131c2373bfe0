/* The paper's tests (its Algorithm 2, and the full-ASE and estSS baselines): embed both graphs,
 * take the distance between the estimates, and do the same for pairs of graphs drawn under the
 * null. */
#pragma once

#include "compare/verdict.h"
#include "units/pair.h"

/* `options->embed` must give the method, the dimension and the size; none may be automatic.
 *
 * Under the swap null, all graphs are embedded with the same subsample and seed. Under the
 * bootstrap each graph gets its own, as in the authors' code. With a shared subsample, the
 * bootstrap's rate of false alarms is far from its nominal level. */
PsStatus ps_test_by_distance(const PsContext *context, const PsGraph graphs[2], const PsPair *pair,
                             const PsTestOptions *options, PsVerdict *verdict);
