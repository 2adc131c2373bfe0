/* Choosing the names by which graphs are matched.
 *
 * Many tools number the vertices as they write them, and keep each vertex's identity in a label.
 * Matching such graphs by those numbers would pair unrelated vertices. */
#pragma once

#include "operations.h"

/* If the labels disagree with the names, replaces `graphs` with copies that are named by their
 * labels. `attribute` is then the name of the attribute that holds the labels, and otherwise NULL.
 * Fails if the labels disagree but cannot serve as names, as some are empty or repeated. Graphs
 * that were read with --names stay as they are. */
gboolean name_by_labels(PredsubGraph *graphs[2], const char **attribute, GError **error);

/* The same for any number of graphs: if one disagrees with the first, all are named by their
 * labels. `titles` are for the errors. */
gboolean name_all_by_labels(PredsubGraph **graphs, const char *const *titles, guint count,
                            const char **attribute, GError **error);
