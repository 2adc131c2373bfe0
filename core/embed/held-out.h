/* Choosing a dimension by cross-validation on edges (see validation.h). */
#pragma once

#include "embed/validation.h"
#include "hubs/extend.h"

/* Chooses the best dimension, from `least` up to the number of `wanted` pairs. Some edges are held
 * out, and the rest of the graph is embedded. It costs about one rough embedding of `a`, or several
 * for a small graph. The operator must have been surveyed. */
PsStatus ps_held_out_choose(const PsContext *context, PsOperator *a, PsWanted wanted, int least,
                            uint64_t seed, PsHeldOutChoice *choice);

/* The same by approximate leave-one-out, from eigenpairs of the whole of `a`. No further
 * eigenproblem is solved. An edge is left out by subtracting its contribution from the
 * eigenvectors' entries at its two ends. That is accurate if the squared eigenvalue is far above
 * most degrees, which holds whenever the block of the hubs is used. */
PsStatus ps_left_out_choose(const PsContext *context, PsOperator *a, const PsEntryLists *lists,
                            const PsHubs *hubs, const PsExtension *extension, int least,
                            uint64_t seed, PsHeldOutChoice *choice);
