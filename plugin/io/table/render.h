/* Typed columns as comma-separated text, so that what they mean is judged as for a file. Rows are
 * made as they are read. */
#pragma once

#include "byte-source.h"
#include "columns.h"

/* The text of the columns, with their titles as a header if they have any. */
ByteSource *render_columns(Columns *columns);

/* The same with only the rows that a sample needs: the first ones, and some from all of the rest.
 */
ByteSource *render_excerpt(Columns *columns);

/* Appends text in quotes. */
void render_quoted(GString *out, const char *text, gsize length);
