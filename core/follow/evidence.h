/* How much weight counts as one independent edge.
 *
 * An edge that lasts for twenty periods is not twenty pieces of evidence, and neither is one of
 * weight twenty. So log-likelihoods are divided by a dispersion, as in quasi-likelihood (Wedderburn
 * 1974). It is the variance of a pair's weight between two adjacent windows, over what a Poisson
 * count would have. It is taken at the median date, and for the length of window that gives the
 * most. */
#pragma once

#include "follow/census.h"

/* In the timelines' weights, of which only the positive ones count. It is 0 if there is none. */
PsStatus ps_measure_edge_unit(const PsContext *context, const PsTimelines *lines, double *unit);

/* The same for the share of a row's ties that stay within its group, from one step to the next. It
 * is the larger where a vertex's ties come and go together. */
double ps_measure_vertex_unit(const PsTimelines *lines, PsLabels labels);
