/* Choosing a dimension by cross-validation on edges (see validation.h). */
#pragma once

#include "embed/validation.h"
#include "hubs/extend.h"

/* The best dimension from `least` up to all the `wanted` pairs. Some edges are held out, and the
 * rest of the graph is embedded. Costs about one rough embedding of `a`, or several if that is
 * small. The operator must have been surveyed. */
PsStatus ps_held_out_choose(const PsContext *context, PsOperator *a, PsWanted wanted, int least,
                            uint64_t seed, PsHeldOutChoice *choice);

/* The same from the pairs of the whole of `a`, with no further solution. Each edge is left out
 * alone, by taking its terms from the eigenvectors at its two ends. That is accurate where the
 * square of the eigenvalue is far above most degrees, as it is wherever the block serves. */
PsStatus ps_left_out_choose(const PsContext *context, PsOperator *a, const PsEntryLists *lists,
                            const PsHubs *hubs, const PsExtension *extension, int least,
                            uint64_t seed, PsHeldOutChoice *choice);
