/* Opinions that come from the labels of nearby vertices. Clear each opinion, whatever the status.
 */
#pragma once

#include "label/opinion.h"

/* Puts the labels that each trial sees in the place of those vertices' scores. */
void ps_impose_labels(const PsTrials *trials, PsWide scores);

/* Label spreading (Zhou and others 2004). `known` is zero but for the imposed labels. A score is
 * the logarithm of the class's share of what arrives, over its share of all labels. */
PsStatus ps_spread_labels(const PsContext *context, const PsTrials *trials,
                          const PsSmoother *smoother, PsWide known, PsOpinion *opinion);

/* Learning how classes mix takes K^2 numbers, and as many operations for each vertex. */
enum { PS_MOST_MIXED_CLASSES = 128 };

/* A regression on the mean of `classes` over the vertices that are one step away, or one and two.
 * It learns which classes go together, so neighbours need not be alike. `classes` is a matrix of
 * scores whose columns have a mean of about 0. */
PsStatus ps_learn_mixing(const PsContext *context, const PsTrials *trials,
                         const PsSmoother *smoother, PsWide classes, int steps, PsOpinion *opinion);
