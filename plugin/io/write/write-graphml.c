/* GraphML. igraph's writer would renumber the ids, round to 15 digits and need a copy of the graph.
 */
#include "writers.h"

#include "name-order.h"
#include "support.h"

#include <math.h>

gboolean write_xml_text(Output *output, const char *text, GError **error) {
  for (const char *at = text; *at; at++) {
    /* XML 1.0 forbids most control characters, and U+FFFE and U+FFFF. */
    if (((unsigned char)*at < ' ' && !strchr("\t\n\r", *at)) ||
        g_str_has_prefix(at, "\xef\xbf\xbe") || g_str_has_prefix(at, "\xef\xbf\xbf"))
      return fail(error, PREDSUB_ERROR_DATA,
                  "%s holds a control character that XML cannot; write CSV instead",
                  quoted(text, -1).text);
    const char *entity = *at == '&'   ? "&amp;"
                         : *at == '<' ? "&lt;"
                         : *at == '>' ? "&gt;"
                         : *at == '"' ? "&quot;"
                                      : NULL;
    if (entity)
      output_text(output, entity);
    else if ((unsigned char)*at < ' ')
      output_printf(output, "&#%d;", *at);
    else
      output_bytes(output, at, 1);
  }
  return TRUE;
}

static gboolean all_distinct(PredsubArray *texts) {
  auto_free int32_t *order = names_sort(texts);
  return order && !names_first_unfit(texts, order);
}

/* Whether a column is the text attribute "id". The reader makes that from the id of a <node> or
 * an <edge>, so it is written back as the id, and not as <data>. */
static gboolean is_id(const Column *column) {
  return strcmp(column->title, "id") == 0 &&
         predsub_array_get_element_type(column->array) == PREDSUB_ARRAY_TEXT;
}

static PredsubArray *find_ids(const Table *table) {
  for (guint k = 0; k < table->columns->len; k++) {
    if (!is_id(table_column(table, k))) continue;
    PredsubArray *ids = table_column(table, k)->array;
    return all_distinct(ids) ? ids : NULL;
  }
  return NULL;
}

static gboolean write_keys(Output *output, const Table *table, const char *kind, PredsubArray *ids,
                           GError **error) {
  static const char *const types[] = {[PREDSUB_ARRAY_FLOAT64] = "double",
                                      [PREDSUB_ARRAY_INT32] = "int",
                                      [PREDSUB_ARRAY_BOOLEAN] = "boolean",
                                      [PREDSUB_ARRAY_TEXT] = "string"};
  for (guint k = 0; k < table->columns->len; k++) {
    const Column *column = table_column(table, k);
    if (ids && is_id(column)) continue;
    output_printf(output, "  <key id=\"%c%u\" for=\"%s\" attr.name=\"",
                  kind[0] == 'n' ? 'v' : kind[0], k, kind);
    if (!write_xml_text(output, column->title, error)) return FALSE;
    output_printf(output, "\" attr.type=\"%s\"/>\n",
                  types[predsub_array_get_element_type(column->array)]);
  }
  return TRUE;
}

static gboolean write_data(Output *output, const Table *table, char prefix, gint64 row,
                           PredsubArray *ids, GError **error) {
  for (guint k = 0; k < table->columns->len; k++) {
    Cell cell = table_cell(table, row, k);
    if (cell.text ? !*cell.text || (ids && is_id(table_column(table, k))) : isnan(cell.number))
      continue;
    output_text(output, "<data key=\"");
    output_bytes(output, &prefix, 1);
    output_number(output, k);
    output_text(output, "\">");
    if (cell.text && !write_xml_text(output, cell.text, error)) return FALSE;
    if (cell.boolean)
      output_text(output, cell.number != 0 ? "true" : "false");
    else if (isinf(cell.number))
      output_text(output, cell.number > 0 ? "INF" : "-INF");
    else if (!cell.text)
      write_cell_number(output, cell);
    output_text(output, "</data>");
  }
  return TRUE;
}

/* Writes `start`, such as ` target="`, then the id of a row, and the closing quote. If `ids` is
 * NULL, the id is the row's number. */
static gboolean write_id(Output *output, const char *start, PredsubArray *ids, gint64 row,
                         GError **error) {
  output_text(output, start);
  if (!ids)
    output_number(output, (double)row);
  else if (!write_xml_text(output, predsub_array_get_text(ids, row), error))
    return FALSE;
  output_text(output, "\"");
  return TRUE;
}

typedef struct {
  const Attributed *graph;
  PredsubArray *own_ids, *edge_ids; /* the attributes "id"; either may be NULL */
  PredsubArray *ids;                /* of the nodes, or NULL for their numbers */
} Document;

static gboolean write_nodes(Output *output, gint64 begin, gint64 end, gpointer data,
                            GError **error) {
  const Document *document = data;
  for (gint64 row = begin; row < end; row++) {
    if (!write_id(output, "\n    <node id=\"", document->ids, row, error)) return FALSE;
    output_text(output, ">");
    if (!write_data(output, &document->graph->vertex_table, 'v', row, document->own_ids, error))
      return FALSE;
    output_text(output, "</node>");
  }
  return TRUE;
}

static gboolean write_edges(Output *output, gint64 begin, gint64 end, gpointer data,
                            GError **error) {
  const Document *document = data;
  const int32_t *ends = array_data(document->graph->edges);
  for (gint64 row = begin; row < end; row++) {
    if (!write_id(output, "\n    <edge source=\"", document->ids, ends[2 * row], error) ||
        !write_id(output, " target=\"", document->ids, ends[2 * row + 1], error) ||
        (document->edge_ids && !write_id(output, " id=\"", document->edge_ids, row, error)))
      return FALSE;
    output_text(output, ">");
    if (!write_data(output, &document->graph->edge_table, 'e', row, document->edge_ids, error))
      return FALSE;
    output_text(output, "</edge>");
  }
  return TRUE;
}

gboolean write_graphml(Output *output, PredsubResult *result, GError **error) {
  g_auto(Attributed) graph = {0};
  if (!attributed_of_result(&graph, result, "name", error)) return FALSE;
  const Table *nodes = &graph.vertex_table, *edges = &graph.edge_table;
  Document document = {&graph, find_ids(nodes), find_ids(edges)};
  document.ids = document.own_ids            ? document.own_ids
                 : all_distinct(graph.names) ? graph.names
                                             : NULL;
  output_text(output, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
                      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  if (!write_keys(output, &graph.graph_table, "graph", NULL, error) ||
      !write_keys(output, nodes, "node", document.own_ids, error) ||
      !write_keys(output, edges, "edge", document.edge_ids, error))
    return FALSE;
  output_printf(output, "  <graph edgedefault=\"%s\">", graph.directed ? "directed" : "undirected");
  if (!write_data(output, &graph.graph_table, 'g', 0, NULL, error) ||
      !write_rows(output, result,
                  (RowSource){nodes->rows, nodes->columns->len + 1, write_nodes, &document},
                  error) ||
      !write_rows(output, result,
                  (RowSource){edges->rows, edges->columns->len + 2, write_edges, &document}, error))
    return FALSE;
  output_text(output, "\n  </graph>\n</graphml>\n");
  warn_of_losses(result, "GraphML", HOLDS_ATTRIBUTED);
  return TRUE;
}
