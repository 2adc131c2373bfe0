/* The names and the sides of a described graph's vertices. */
#pragma once

#include "described.h"

/* A graph with the described vertices and no edges. The names come from the attribute that
 * --names gives. Without the flag they come from the first of `name_attributes` that gives every
 * vertex a distinct name. If none does, the vertices are numbered. */
PredsubGraph *described_vertices(const Described *described, const ReadOptions *options,
                                 GError **error);

/* The attribute of that name or, failing that, of that name in another case; or NULL. */
PredsubArray *described_find(GPtrArray *attributes, const char *name);

/* The names of the first few attributes, for a message. */
char *described_list(GPtrArray *attributes);
