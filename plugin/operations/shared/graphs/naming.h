/* Choosing the names by which graphs are matched.
 *
 * Many tools number the vertices as they write them, and keep each vertex's identity in a label.
 * Matching such graphs by those numbers would pair unrelated vertices. */
#pragma once

#include "operations.h"

/* If the labels of any graph disagree with those of the first, replaces `graphs` with copies that
 * are named by their labels. `attribute` is then the name of the attribute that holds the labels,
 * and otherwise NULL. Fails if the labels disagree but cannot serve as names, as some are empty or
 * repeated. Graphs that were read with --names stay as they are. `titles` are for the errors. */
gboolean name_by_labels(PredsubGraph **graphs, const char *const *titles, guint count,
                        const char **attribute, GError **error);
