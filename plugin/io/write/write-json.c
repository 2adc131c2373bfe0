/* JSON: the result's summary, with its table added as "rows". The rows are written one by one,
 * as json-glib would hold them all in memory. */
#include "writers.h"

#include <math.h>

/* "<" is escaped too, so that the file is safe to paste into a page. */
static void write_string(Output *output, const char *text) {
  output_text(output, "\"");
  for (; *text; text++) {
    if (*text == '"' || *text == '\\') output_text(output, "\\");
    if ((unsigned char)*text < ' ' || *text == '<')
      output_printf(output, "\\u%04x", *text);
    else
      output_bytes(output, text, 1);
  }
  output_text(output, "\"");
}

static void write_cell(Output *output, Cell cell) {
  if (cell.text)
    write_string(output, cell.text);
  else if (cell.boolean)
    output_text(output, cell.number != 0 ? "true" : "false");
  else if (isfinite(cell.number))
    write_cell_number(output, cell);
  else
    output_text(output, "null");
}

static gboolean write_objects(Output *output, gint64 begin, gint64 end, gpointer data,
                              GError **error) {
  const Table *table = data;
  for (gint64 at = begin; at < end; at++) {
    output_text(output, at == 0 ? "\n{" : ",\n{");
    for (guint k = 0; k < table->columns->len; k++) {
      if (k > 0) output_text(output, ",");
      write_string(output, table_column(table, k)->title);
      output_text(output, ":");
      write_cell(output, table_cell(table, table_row(table, at), k));
    }
    output_text(output, "}");
  }
  return TRUE;
}

gboolean write_json(Output *output, PredsubResult *result, GError **error) {
  g_autofree char *summary = predsub_result_to_json(result);
  g_auto(Table) table;
  table_of_result(&table, result);
  output_bytes(output, summary, strlen(summary) - 1); /* without its closing brace */
  output_text(output, ",\"rows\":[");
  if (!write_rows(output, result,
                  (RowSource){table.rows, table.columns->len, write_objects, &table}, error))
    return FALSE;
  output_text(output, "\n]}\n");
  return TRUE;
}
