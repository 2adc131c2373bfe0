/* Features of both the graph and the vertices' attributes. The graph's features (features.h) come
 * first, scaled down a little. Further columns follow for the components of the attributes:
 *
 * 1. A vertex's message is its components, smoothed over the graph.
 * 2. Its columns are its own components plus the mean of its neighbours' messages, scaled to length
 *    1, less the mean of all such rows.
 *
 * Step 2 needs only a vertex's edges and attributes, so it places new vertices as it does the
 * others.
 */
#pragma once

#include "embed/features.h"

/* Widens the features, and their messages unless those are NULL, by `count` columns for the
 * components `z`. The centre is widened in any case. */
PsStatus ps_features_add_attributes(const PsContext *context, const PsGraph *graph, PsWide z,
                                    int count, PsEmbedding *x, PsMessages *messages);

/* Turns sums of such messages over the edges of `graph` into features, in place. */
void ps_attribute_features_finish(const PsGraph *graph, PsWide z, int count, const double *centre,
                                  PsEmbedding *sums);
