/* The vertices of a store: their names, order, sides and attributes. */
#pragma once

#include "read-options.h"
#include "store-file.h"

/* A graph without edges. All that it holds is copied, so a result's table outlasts the file.
 * `reading` learns where the names came from. */
PredsubGraph *store_vertices(const StoreFile *file, Reading *reading, GError **error);

gboolean store_write_vertices(StoreWriter *writer, PredsubGraph *graph, GError **error);
