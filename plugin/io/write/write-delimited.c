/* Tables as delimited text (RFC 4180). */
#include "writers.h"

#include "sample.h"
#include "support.h"

#include <math.h>

enum { EXACT_DIGITS = 15 }; /* a spreadsheet keeps this many digits of a number */

/* Writes text as a field. It is left unquoted only if it is a short whole number without a
 * leading zero, or a single word that does not stand for a missing value. Quotes tell careful
 * readers that the field is text. */
void write_field(Output *output, const char *text) {
  gsize length = 0;
  gboolean digits = text[0] != '0' || !text[1];
  for (; g_ascii_isalnum(text[length]) || text[length] == '_'; length++)
    digits = digits && g_ascii_isdigit(text[length]);
  if (!text[length] &&
      (digits ? length <= EXACT_DIGITS
              : g_ascii_isalpha(*text) && !field_is_among(field_of(text), MISSING_WORDS))) {
    output_bytes(output, text, length);
    return;
  }
  output_text(output, "\"");
  for (const char *quote = NULL; (quote = strchr(text, '"')); text = quote + 1) {
    output_bytes(output, text, (gsize)(quote + 1 - text));
    output_text(output, "\"");
  }
  output_text(output, text);
  output_text(output, "\"");
}

/* Whether a spreadsheet would alter the text, even in quotes. It would run a formula, and it
 * would drop a number's leading zero or round its last digits. */
static gboolean spreadsheets_change(const char *text) {
  gboolean formula = *text == '=' || *text == '+' || *text == '@' || *text == '-';
  const char *end = text + formula;
  while (g_ascii_isdigit(*end)) end++;
  return formula ? *end != '\0'
                 : !*end && (end - text > EXACT_DIGITS || (end - text > 1 && *text == '0'));
}

typedef struct {
  Table table;
  char separator;
  int misread; /* atomic: whether some text is one that spreadsheets change */
} Delimited;

static gboolean write_table_rows(Output *output, gint64 begin, gint64 end, gpointer data,
                                 GError **error) {
  Delimited *file = data;
  const Table *table = &file->table;
  gboolean misread = FALSE;
  for (gint64 at = begin; at < end; at++) {
    gint64 row = table_row(table, at);
    for (guint k = 0; k < table->columns->len; k++) {
      const Column *column = table_column(table, k);
      if (k > 0 && column->reals) { /* this and the further columns of its array */
        int count = (int)column->stride - column->column;
        output_numbers(output, column->reals + row * column->stride, count, column->single,
                       file->separator);
        k += (guint)count - 1;
        continue;
      }
      if (k > 0) output_bytes(output, &file->separator, 1);
      Cell cell = table_cell(table, row, k);
      if (cell.text)
        write_field(output, cell.text);
      else if (isfinite(cell.number))
        write_cell_number(output, cell);
      misread = misread || (cell.text && spreadsheets_change(cell.text));
    }
    if (table->columns->len > 0) output_bytes(output, "\n", 1);
  }
  if (misread) g_atomic_int_set(&file->misread, TRUE);
  return TRUE;
}

/* Warns of the first text that spreadsheets change. */
static void warn_of_misreading(const Table *table, PredsubResult *result) {
  for (gint64 at = 0; at < table->rows; at++)
    for (guint k = 0; k < table->columns->len; k++) {
      const char *text = table_cell(table, table_row(table, at), k).text;
      if (!text || !spreadsheets_change(text)) continue;
      g_autofree char *warning = g_strdup_printf(
          "a spreadsheet would take text such as %s for a formula or a number; write .xlsx for one",
          quoted(text, -1).text);
      warn_once(result, warning);
      return;
    }
}

static gboolean write_table(Output *output, PredsubResult *result, char separator, GError **error) {
  g_auto(Table) table;
  table_of_result(&table, result);
  Delimited file = {table, separator};
  guint width = table.columns->len;
  for (guint k = 0; k < width; k++) {
    write_field(output, table_column(&table, k)->title);
    output_bytes(output, k + 1 < width ? &separator : "\n", 1);
  }
  if (!write_rows(output, result, (RowSource){table.rows, width, write_table_rows, &file}, error))
    return FALSE;
  if (file.misread) warn_of_misreading(&table, result);
  return TRUE;
}

gboolean write_csv(Output *output, PredsubResult *result, GError **error) {
  return write_table(output, result, ',', error);
}

gboolean write_tsv(Output *output, PredsubResult *result, GError **error) {
  return write_table(output, result, '\t', error);
}
