/* The rows of an edge list that is in memory, read from its columns and not from text. */
#pragma once

#include "edge-parser.h"
#include "rows.h"

/* Reads all rows of the sample's columns, exactly as the parser would read their text. */
gboolean column_rows_read(Rows *rows, EdgeSink sink, gpointer data, GError **error);
