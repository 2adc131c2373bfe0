/* An edge list to a graph in memory. At the peak it holds 8 bytes a row and the graph. */
#pragma once

#include "layout.h"

PredsubGraph *read_edge_list(Input *input, const Sample *sample, const Layout *layout,
                             const ReadOptions *options, GError **error);

/* The two names in each row of an edge list, as they come. */
PredsubArray *read_pairs(Input *input, const Sample *sample, const Layout *layout,
                         const ReadOptions *options, GError **error);

/* Gives a graph that has only its vertices the edges of a list in memory. Their ends are numbers of
 * the graph's rows. */
gboolean read_edges_of(PredsubGraph *vertices, const Sample *sample, const Layout *layout,
                       const ReadOptions *options, GError **error);
