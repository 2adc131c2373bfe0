/* Choosing the names by which graphs are matched.
 *
 * Many tools number the vertices as they write them, and keep who is who in a label. Matching such
 * graphs by those numbers would compare each vertex with a stranger. */
#pragma once

#include "operations.h"

/* Replaces `graphs` with copies that are named by their labels, if those disagree with their names,
 * and sets `attribute` to the labels' own name; else to NULL. Refuses labels that disagree and
 * cannot name the vertices. Graphs that were read with --names stay as they are. */
gboolean name_by_labels(PredsubGraph *graphs[2], const char **attribute, GError **error);

/* The same for any number of graphs: if one disagrees with the first, all are named by their
 * labels. `titles` are for the errors. */
gboolean name_all_by_labels(PredsubGraph **graphs, const char *const *titles, guint count,
                            const char **attribute, GError **error);
