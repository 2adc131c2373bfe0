/* Reading a table that is not a graph, such as that of --labels or --groups. */
#pragma once

#include "read-options.h"
#include "record.h"

typedef struct {
  /* Text without titles. Whether the first row holds them shows only when the rows are matched to
   * what they describe. */
  PredsubTable *table;
  Dialect dialect;
  int width;        /* of most rows */
  gint64 long_line; /* the first line that has more fields, or 0 */
  int long_line_fields;
} CellTable;

/* Reads delimited text, or a sheet of a workbook. It leaves out a caption above the table, and
 * comments: the lines that start with # or % and a blank. Clear `cells` in any case. */
gboolean cell_table_read(CellTable *cells, const char *path, const ReadOptions *options,
                         GError **error);
void cell_table_clear(CellTable *cells);

/* Gives a notice of each column that a table in memory had to leave empty. */
void note_unread(PredsubTable *table, const ReadOptions *options);

/* Names the first such column in an error of data, as a failed reading gives no notices. */
void blame_unread(PredsubTable *table, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CellTable, cell_table_clear)
