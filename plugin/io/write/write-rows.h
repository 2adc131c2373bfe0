/* Writing the rows of a file on several threads. The bytes do not depend on their number. */
#pragma once

#include "output.h"
#include "predsub-result.h"

/* Writes the rows [begin, end). Several threads call it at once, each with an output of its own. */
typedef gboolean (*RowWriter)(Output *output, gint64 begin, gint64 end, gpointer data,
                              GError **error);

typedef struct {
  gint64 count;
  gint64 cells; /* about how many numbers or names a row has */
  RowWriter write;
  gpointer data;
} RowSource;

/* Writes all rows in order, on as many threads as computed the result. If several rows fail, the
 * error is that of the first. A failure of the output itself is left to output_commit. */
gboolean write_rows(Output *output, PredsubResult *result, RowSource rows, GError **error);
