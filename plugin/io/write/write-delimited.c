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

static gsize count_digits(const char *text) { return strspn(text, "0123456789"); }

/* The length of a month's name, or of three letters or more from its start; or 0. */
static gsize month_length(const char *text) {
  static const char *const months[] = {"january",   "february", "march",    "april",
                                       "may",       "june",     "july",     "august",
                                       "september", "october",  "november", "december"};
  gsize length = 0;
  while (g_ascii_isalpha(text[length])) length++;
  for (gsize k = 0; length >= 3 && k < G_N_ELEMENTS(months); k++)
    if (g_ascii_tolower(*text) == *months[k] && g_ascii_strncasecmp(text, months[k], length) == 0)
      return length;
  return 0;
}

/* Such as SEPT2, 4-Oct and 1/2. */
static gboolean passes_for_date(const char *text) {
  gsize month = month_length(text), day = count_digits(text);
  if (!month && (day < 1 || day > 2)) return FALSE;
  const char *mark = text + month + day, *rest = mark + (*mark && strchr("-/ ", *mark));
  gsize digits = count_digits(rest);
  if (month) return digits >= 1 && digits <= 4 && !rest[digits];
  if (!digits) return *rest && !rest[month_length(rest)];
  if (*mark == ' ' || digits > 2) return FALSE;
  rest += digits;
  digits = *rest == '-' || *rest == '/' ? count_digits(rest + 1) : 0;
  return !*rest || (digits >= 1 && digits <= 2 && !rest[1 + digits]);
}

/* Whether the text is a number. If so, `altered` tells whether a spreadsheet would write it another
 * way, as it would 007, 1.10 and 2E13. */
static gboolean passes_for_number(const char *text, gboolean *altered) {
  const char *start = text + (*text == '-');
  gsize whole = count_digits(start), point = start[whole] == '.',
        decimals = count_digits(start + whole + point);
  const char *end = start + whole + point + decimals;
  if (whole + decimals == 0) return FALSE;
  *altered = *end || whole == 0 || (whole > 1 && *start == '0') ||
             (point && (decimals == 0 || end[-1] == '0')) || whole + decimals > EXACT_DIGITS ||
             g_str_equal(text, "-0");
  if (g_ascii_tolower(*end) != 'e') return !*end;
  const char *exponent = end + 1 + (end[1] == '+' || end[1] == '-');
  return *exponent && !exponent[count_digits(exponent)];
}

/* Whether a spreadsheet would alter the text, even in quotes. It would run a formula, write a
 * number or a truth value in its own way, and make a date of whatever it can. The explorer's csv.ts
 * has the same rule. */
static gboolean spreadsheets_change(const char *text) {
  gboolean altered = FALSE;
  if (passes_for_number(text, &altered)) return altered;
  if (g_ascii_strcasecmp(text, "true") == 0 || g_ascii_strcasecmp(text, "false") == 0)
    return !g_str_equal(text, "TRUE") && !g_str_equal(text, "FALSE");
  return (*text && text[1] && strchr("=+@-", *text)) || passes_for_date(text);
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

/* Warns of the first text that spreadsheets change. Row -1 is that of the titles. */
static void warn_of_misreading(const Table *table, PredsubResult *result) {
  for (gint64 at = -1; at < table->rows; at++)
    for (guint k = 0; k < table->columns->len; k++) {
      const char *text =
          at < 0 ? table_column(table, k)->title : table_cell(table, table_row(table, at), k).text;
      if (!text || !spreadsheets_change(text)) continue;
      g_autofree char *warning =
          g_strdup_printf("a spreadsheet would take text such as %s for a formula, a number or a "
                          "date; write .xlsx for one",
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
    file.misread = file.misread || spreadsheets_change(table_column(&table, k)->title);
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
