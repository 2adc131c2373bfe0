/* The vertices of a store: their names, order, sides and attributes. */
#pragma once

#include "read-options.h"
#include "store-file.h"

/* Reads the vertices, as a graph without edges. All its data are copied, so a result's table stays
 * valid after the file is unmapped. It records in `reading` where the names came from. */
PredsubGraph *store_vertices(const StoreFile *file, Reading *reading, GError **error);

gboolean store_write_vertices(StoreWriter *writer, PredsubGraph *graph, GError **error);
