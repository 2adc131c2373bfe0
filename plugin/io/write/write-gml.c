/* GML, in the ASCII dialect that igraph, NetworkX and Gephi all read. igraph's writer would drop
 * the underscores from names such as p_adjusted, and round to 15 digits. */
#include "writers.h"

#include "number.h"
#include "support.h"

#include <math.h>

static void write_string(Output *output, const char *text) {
  output_text(output, "\"");
  for (; *text; text = g_utf8_next_char(text)) {
    if (*text == '"' || *text == '&')
      output_text(output, *text == '"' ? "&quot;" : "&amp;");
    else if (g_ascii_isprint(*text))
      output_bytes(output, text, 1);
    else
      output_printf(output, "&#%u;", g_utf8_get_char(text));
  }
  output_text(output, "\"");
}

/* Writes a number. GML's integers have 32 bits, and its reals need a decimal point even before
 * an exponent. So ".0" is added to a number that would otherwise be neither. */
static void write_real(Output *output, double number) {
  char text[NUMBER_ROOM];
  number_format(number, text);
  gsize mantissa = strcspn(text, "e");
  output_bytes(output, text, mantissa);
  if (!strchr(text, '.') && (text[mantissa] || fabs(number) > G_MAXINT32))
    output_text(output, ".0");
  output_text(output, text + mantissa);
}

/* Keys are letters, digits and underscores, and must differ from GML's own and from each other. */
static GStrv make_keys(const Table *table, const char *const *reserved) {
  GStrv keys = g_new0(char *, table->columns->len + 1);
  for (guint k = 0; k < table->columns->len; k++) {
    GString *key = g_string_new(g_ascii_isalpha(*table_column(table, k)->title) ? "" : "a");
    for (const char *at = table_column(table, k)->title; *at; at = g_utf8_next_char(at))
      g_string_append_c(key, g_ascii_isalnum(*at) ? *at : '_');
    while (g_strv_contains(reserved, key->str) ||
           g_strv_contains((const char *const *)keys, key->str))
      g_string_append(key, "_input");
    keys[k] = g_string_free(key, FALSE);
  }
  return keys;
}

static void write_values(Output *output, const Table *table, char **keys, gint64 row) {
  for (guint k = 0; k < table->columns->len; k++) {
    Cell cell = table_cell(table, row, k);
    if (cell.text ? !*cell.text : !isfinite(cell.number)) continue;
    output_printf(output, " %s ", keys[k]);
    if (cell.text)
      write_string(output, cell.text);
    else
      write_real(output, cell.number);
  }
}

gboolean write_gml(Output *output, PredsubResult *result, GError **error) {
  g_auto(Attributed) graph = {0};
  if (!attributed_of_result(&graph, result, "label", error)) return FALSE;
  g_auto(GStrv) graph_keys = make_keys(
      &graph.graph_table, (const char *const[]){"directed", "multigraph", "node", "edge", NULL});
  g_auto(GStrv) vertex_keys = make_keys(&graph.vertex_table, (const char *const[]){"id", NULL});
  g_auto(GStrv) edge_keys =
      make_keys(&graph.edge_table, (const char *const[]){"source", "target", NULL});
  output_printf(output, "graph [\n  directed %d%s", graph.directed,
                graph.repeats ? " multigraph 1" : "");
  write_values(output, &graph.graph_table, graph_keys, 0);
  for (gint64 row = 0; row < graph.vertex_table.rows && output_ok(output); row++) {
    output_printf(output, "\n  node [ id %d", (int)row);
    write_values(output, &graph.vertex_table, vertex_keys, row);
    output_text(output, " ]");
  }
  const int32_t *ends = array_data(graph.edges);
  for (gint64 row = 0; row < graph.edge_table.rows && output_ok(output); row++) {
    output_printf(output, "\n  edge [ source %d target %d", ends[2 * row], ends[2 * row + 1]);
    write_values(output, &graph.edge_table, edge_keys, row);
    output_text(output, " ]");
  }
  output_text(output, "\n]\n");
  return TRUE;
}
