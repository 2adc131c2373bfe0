/* From the graphs of a list to the members of a collection, on one set of vertices. */
#pragma once

#include "collection.h"

/* Sets the members and the graph, from the inputs. Warnings go to the result. */
gboolean collection_list_members(Collection *self, PredsubResult *result, GError **error);

/* The length of a file's name without its last extension, or 0 if it has none. An extension is a
 * dot, a letter, and at most eight more letters or digits. */
gsize length_without_extension(const char *name, gsize length);
