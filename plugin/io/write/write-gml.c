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
static void write_real(Output *output, Cell cell) {
  char text[NUMBER_ROOM];
  cell_format(cell, text);
  gsize mantissa = strcspn(text, "e");
  output_bytes(output, text, mantissa);
  if (!strchr(text, '.') && (text[mantissa] || fabs(cell.number) > G_MAXINT32))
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
    output_text(output, " ");
    output_text(output, keys[k]);
    output_text(output, " ");
    if (cell.text)
      write_string(output, cell.text);
    else
      write_real(output, cell);
  }
}

/* The nodes or the edges. */
typedef struct {
  const Table *table;
  char **keys;
  const int32_t *ends; /* NULL for nodes */
} Elements;

static gboolean write_elements(Output *output, gint64 begin, gint64 end, gpointer data,
                               GError **error) {
  const Elements *elements = data;
  for (gint64 row = begin; row < end; row++) {
    output_text(output, elements->ends ? "\n  edge [ source " : "\n  node [ id ");
    output_number(output, elements->ends ? elements->ends[2 * row] : (double)row);
    if (elements->ends) {
      output_text(output, " target ");
      output_number(output, elements->ends[2 * row + 1]);
    }
    write_values(output, elements->table, elements->keys, row);
    output_text(output, " ]");
  }
  return TRUE;
}

static gboolean write_all(Output *output, PredsubResult *result, Elements elements,
                          GError **error) {
  const Table *table = elements.table;
  return write_rows(output, result,
                    (RowSource){table->rows, table->columns->len + 2, write_elements, &elements},
                    error);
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
  if (!write_all(output, result, (Elements){&graph.vertex_table, vertex_keys}, error) ||
      !write_all(output, result, (Elements){&graph.edge_table, edge_keys, array_data(graph.edges)},
                 error))
    return FALSE;
  output_text(output, "\n]\n");
  warn_of_losses(result, "GML", HOLDS_ATTRIBUTED);
  return TRUE;
}
