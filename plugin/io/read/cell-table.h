/* Reading a table that is not a graph, such as that of --labels or --groups. */
#pragma once

#include "format.h"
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

/* The same from a source whose text is open. */
gboolean cell_table_take(CellTable *cells, Source *source, const ReadOptions *options,
                         GError **error);

/* Refuses a row that has more fields than the others, as a cell that holds the separator would be
 * cut short. */
gboolean cell_table_check_width(const CellTable *cells, GError **error);

/* Whether a table is as predsub_reader_read_table gives it: text without titles. */
gboolean table_is_raw(PredsubTable *table);

/* Whether the first row of such a table holds titles. Column `key` names the graph's vertices. */
gboolean table_starts_with_header(GPtrArray *columns, guint key, PredsubGraph *graph);

/* Whether the summary of a graph's reading has a flag, such as "by_row". */
gboolean graph_was_read_with(PredsubGraph *graph, const char *key);

/* Gives a notice of each column that a table in memory had to leave empty. */
void note_unread(PredsubTable *table, const ReadOptions *options);

/* Names the first such column in an error of data, as a failed reading gives no notices. */
void blame_unread(PredsubTable *table, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CellTable, cell_table_clear)
