/* Tables and edge lists as delimited text (RFC 4180). */
#include "writers.h"

#include "sample.h"
#include "support.h"

#include <math.h>

enum { EXACT_DIGITS = 15 }; /* a spreadsheet keeps this many digits of a number */

/* Writes text as a field. It is left unquoted only if it is a short whole number without a
 * leading zero, or a single word that does not stand for a missing value. Quotes tell careful
 * readers that the field is text. */
static void write_field(Output *output, const char *text) {
  gsize length = 0;
  gboolean digits = text[0] != '0' || !text[1];
  for (; g_ascii_isalnum(text[length]) || text[length] == '_'; length++)
    digits = digits && g_ascii_isdigit(text[length]);
  if (!text[length] && (digits ? length <= EXACT_DIGITS
                               : g_ascii_isalpha(*text) && !g_strv_contains(MISSING_WORDS, text))) {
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

static gboolean write_table(Output *output, PredsubResult *result, const char *separator) {
  g_auto(Table) table;
  table_of_result(&table, result);
  guint width = table.columns->len;
  const char *misread = NULL;
  for (guint k = 0; k < width; k++) {
    write_field(output, table_column(&table, k)->title);
    output_text(output, k + 1 < width ? separator : "\n");
  }
  for (gint64 at = 0; at < table.rows && output_ok(output); at++) {
    gint64 row = table_row(&table, at);
    for (guint k = 0; k < width; k++) {
      Cell cell = table_cell(&table, row, k);
      if (cell.text)
        write_field(output, cell.text);
      else if (isfinite(cell.number))
        output_number(output, cell.number);
      if (cell.text && !misread && spreadsheets_change(cell.text)) misread = cell.text;
      output_bytes(output, k + 1 < width ? separator : "\n", 1);
    }
  }
  g_autofree char *warning = misread
                                 ? g_strdup_printf("a spreadsheet would take text such as %s for a "
                                                   "formula or a number; write .xlsx for one",
                                                   quoted(misread, -1).text)
                                 : NULL;
  if (warning) warn_once(result, warning);
  return TRUE;
}

gboolean write_csv(Output *output, PredsubResult *result, GError **error) {
  return write_table(output, result, ",");
}

gboolean write_tsv(Output *output, PredsubResult *result, GError **error) {
  return write_table(output, result, "\t");
}

static gboolean write_edges(Output *output, PredsubResult *result, const char *separator,
                            gboolean header) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  PredsubArray *names = predsub_graph_get_names(graph);
  const int32_t *vertex_of = predsub_graph_get_adjacency(graph)->vertex_of;
  PsGraph rows = adjacency_of(graph);
  if (header)
    output_printf(output, "source%starget%s%s\n", separator, rows.weights ? separator : "",
                  rows.weights ? "weight" : "");
  for (int32_t row = 0; row < rows.vertices && output_ok(output); row++)
    for (int64_t entry = rows.offsets[row]; entry < rows.offsets[row + 1]; entry++) {
      /* Each edge is stored from both ends. A directed graph has its targets shifted by the number
       * of vertices, which the remainder below undoes. */
      if (rows.targets[entry] < row) continue;
      write_field(output, predsub_array_get_text(names, vertex_of[row]));
      output_bytes(output, separator, 1);
      write_field(output,
                  predsub_array_get_text(names, vertex_of[rows.targets[entry] % rows.vertices]));
      if (rows.weights) {
        output_bytes(output, separator, 1);
        output_number(output, rows.weights[entry]);
      }
      output_bytes(output, "\n", 1);
    }
  /* Isolated vertices are written as comments, from which our reader restores them. */
  for (int32_t row = 0; row < rows.vertices; row++) {
    if (ps_graph_degree(&rows, row) > 0) continue;
    output_text(output, is_right_row(graph, row) ? "#" RIGHT_VERTEX_COMMENT : "#" VERTEX_COMMENT);
    write_field(output, predsub_array_get_text(names, vertex_of[row]));
    output_text(output, "\n");
  }
  return TRUE;
}

gboolean write_edges_csv(Output *output, PredsubResult *result, GError **error) {
  return write_edges(output, result, ",", TRUE);
}

gboolean write_edges_tsv(Output *output, PredsubResult *result, GError **error) {
  return write_edges(output, result, "\t", TRUE);
}

gboolean write_edges_plain(Output *output, PredsubResult *result, GError **error) {
  return write_edges(output, result, " ", FALSE);
}
