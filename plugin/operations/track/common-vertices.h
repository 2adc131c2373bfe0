/* Leaving some vertices out of a collection. */
#pragma once

#include "collection.h"

/* Row i becomes row places[i], or is left out if that is negative. The places ascend, and are below
 * `kept`. Call it before collection_place. */
gboolean collection_keep_vertices(Collection *collection, const int32_t *places, int32_t kept,
                                  GError **error);
