/* Choosing the effort of a search from a sample of its sources.
 *
 * The sample's exact nearest are found first. It is then searched with more and more effort, until
 * nearly all of those are found. Each step probes more cells, or follows more edges. The effort is
 * bounded, so that a search takes time near linear in the vertices. */
#pragma once

#include "nearest/search.h"

/* The share of the exact nearest that a search should find. */
#define PS_AIMED_RECALL 0.95

enum { PS_SAMPLED = 600 }; /* sources; a search must have at least so many */

/* Completes an effort that has its cells and its graph, which may be NULL. Gives the share that it
 * finds for the sample. That covers all regions if the sources are in the order of their cells. */
PsStatus ps_choose_effort(const PsContext *context, PsSearch all, uint64_t seed, PsEffort *effort,
                          double *recall);
