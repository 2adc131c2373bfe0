/* The readers of all formats but the edge list. */
#pragma once

#include "sample.h"

/* Tells a matrix from an edge list, or refuses where it could be either. */
gboolean detect_matrix(const Sample *sample, const ReadOptions *options, gboolean *is_matrix,
                       GError **error);
PredsubGraph *read_matrix(Input *input, Sample *sample, const ReadOptions *options, GError **error);

PredsubGraph *read_matrix_market(Input *input, const ReadOptions *options, GError **error);
PredsubGraph *read_gexf(Input *input, const ReadOptions *options, GError **error);

/* GraphML, GML, Pajek, LGL and DL. */
PredsubGraph *read_through_igraph(Input *input, PredsubFormat format, const ReadOptions *options,
                                  GError **error);

/* Adds the columns of a vertex table to the graph as labels. */
gboolean read_labels(Input *input, PredsubGraph *graph, const ReadOptions *options, GError **error);
