/* A table of typed columns as comma-separated text, so that it is judged and parsed as a file is.
 * Text is quoted, a missing value is a bare NA, and numbers keep every digit. */
#pragma once

#include "byte-source.h"

/* The text of `columns`, which are PredsubArrays of one length. Their names are a header if
 * `titled`. Rows are made as they are read. */
ByteSource *render_columns(GPtrArray *columns, gboolean titled);

/* Appends text in quotes. */
void render_quoted(GString *out, const char *text, gsize length);
