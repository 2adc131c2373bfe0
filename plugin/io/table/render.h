/* Typed columns as comma-separated text, so that what they mean is judged as for a file. Rows are
 * made as they are read. Of an edge list in memory, only a sample is read in this way. */
#pragma once

#include "byte-source.h"
#include "columns.h"

/* The text of the columns, with their titles as a header if they have any. */
ByteSource *render_columns(Columns *columns);

/* Appends text in quotes. */
void render_quoted(GString *out, const char *text, gsize length);
