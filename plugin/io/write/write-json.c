/* JSON: the result's summary, with its table added as "rows"; or a graph as nodes and links, as
 * NetworkX has them. The rows are written one by one, as json-glib would hold them all in memory.
 */
#include "writers.h"

#include "name-order.h"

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

/* The nodes or the links of a graph. */
typedef struct {
  const Table *table;
  PredsubArray *ids;   /* of the vertices; if NULL, they are numbered from 0 */
  const int32_t *ends; /* NULL for nodes */
} Elements;

static void write_id(Output *output, const char *start, PredsubArray *ids, gint64 vertex) {
  output_text(output, start);
  write_cell(output, (Cell){ids ? predsub_array_get_text(ids, vertex) : NULL, (double)vertex});
}

/* Writes a row's values as members. A title among `reserved` gets "_input" after it. */
static void write_members(Output *output, const Table *table, gint64 row, gboolean first,
                          const char *const *reserved) {
  for (guint k = 0; k < table->columns->len; k++) {
    const char *title = table_column(table, k)->title;
    Cell cell = table_cell(table, row, k);
    if (cell.text ? !*cell.text : !isfinite(cell.number)) continue;
    g_autofree char *other =
        g_strv_contains(reserved, title) ? g_strconcat(title, "_input", NULL) : NULL;
    if (!first) output_text(output, ",");
    write_string(output, other ? other : title);
    output_text(output, ":");
    write_cell(output, cell);
    first = FALSE;
  }
}

static gboolean write_elements(Output *output, gint64 begin, gint64 end, gpointer data,
                               GError **error) {
  static const char *const of_nodes[] = {"id", NULL}, *const of_links[] = {"source", "target",
                                                                           NULL};
  const Elements *all = data;
  for (gint64 row = begin; row < end; row++) {
    output_text(output, row == 0 ? "\n{" : ",\n{");
    write_id(output, all->ends ? "\"source\":" : "\"id\":", all->ids,
             all->ends ? all->ends[2 * row] : row);
    if (all->ends) write_id(output, ",\"target\":", all->ids, all->ends[2 * row + 1]);
    write_members(output, all->table, row, FALSE, all->ends ? of_links : of_nodes);
    output_text(output, "}");
  }
  return TRUE;
}

static gboolean write_list(Output *output, PredsubResult *result, const char *start,
                           Elements elements, GError **error) {
  const Table *table = elements.table;
  output_text(output, start);
  return write_rows(output, result,
                    (RowSource){table->rows, table->columns->len + 2, write_elements, &elements},
                    error);
}

/* An attribute "id" that only repeats the names is left out, as they are the ids. */
static void drop_repeated_ids(Table *table, PredsubArray *names) {
  for (guint k = 0; k < table->columns->len; k++)
    if (strcmp(table_column(table, k)->title, "id") == 0 &&
        g_bytes_equal(predsub_array_get_bytes(table_column(table, k)->array),
                      predsub_array_get_bytes(names)))
      g_array_remove_index(table->columns, k);
}

gboolean write_node_link(Output *output, PredsubResult *result, GError **error) {
  g_auto(Attributed) graph = {0};
  if (!attributed_of_result(&graph, result, "name", error)) return FALSE;
  auto_free int32_t *order = names_sort(graph.names);
  if (!order) return fail_memory(error);
  PredsubArray *ids = names_first_unfit(graph.names, order) ? NULL : graph.names;
  drop_repeated_ids(&graph.vertex_table, graph.names);
  output_printf(output, "{\"directed\":%s,\"multigraph\":%s,\"graph\":{",
                graph.directed ? "true" : "false", graph.repeats ? "true" : "false");
  write_members(output, &graph.graph_table, 0, TRUE,
                (const char *const[]){"directed", "nodes", "vertices", "links", "edges", NULL});
  if (!write_list(output, result, "},\"nodes\":[", (Elements){&graph.vertex_table, ids}, error) ||
      !write_list(output, result, "\n],\"links\":[",
                  (Elements){&graph.edge_table, ids, array_data(graph.edges)}, error))
    return FALSE;
  output_text(output, "\n]}\n");
  warn_of_losses(result, "node-link JSON", HOLDS_ATTRIBUTED);
  return TRUE;
}
