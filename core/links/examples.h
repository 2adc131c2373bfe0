/* The examples that the blend learns from: a source's hidden edges, and a sample of its non-edges.
 *
 * Each sampled pair is weighted by the inverse of its sampling rate. */
#pragma once

#include "links/shortlist.h"

/* Adds the examples of the query's sources. The candidates are all the vertices, and their evidence
 * comes from `whole` without the hidden edges. */
PsStatus ps_examples_gather(const PsContext *context, const PsGraph *whole,
                            const PsCandidates *candidates, PsLinkQuery query, uint64_t seed,
                            PsExamples *examples);
