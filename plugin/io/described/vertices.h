/* The names and the sides of a described graph's vertices. */
#pragma once

#include "described.h"

/* The graph of those vertices, without edges. Names come from the attribute of --names, or else the
 * first usual one that gives every vertex its own; failing that, vertices are numbered. */
PredsubGraph *described_vertices(const Described *described, const ReadOptions *options,
                                 GError **error);

/* The attribute of that name or, failing that, of that name in another case; or NULL. */
PredsubArray *described_find(GPtrArray *attributes, const char *name);

/* The names of the first few attributes, for a message. */
char *described_list(GPtrArray *attributes);
