/* An edge list as delimited text. */
#include "edge-rows.h"

#include "sample.h"

#include <math.h>

typedef struct {
  Output *output;
  PredsubResult *result;
  char separator;
  const EdgeRows *rows; /* the batch that is being written */
} EdgeList;

/* A missing value is NA, as blanks cannot part an empty field. */
static gboolean write_lines(Output *output, gint64 begin, gint64 end, gpointer data,
                            GError **error) {
  const EdgeList *list = data;
  for (gint64 row = begin; row < end; row++) {
    Cell cells[MOST_EDGE_CELLS];
    Short room;
    int count = edge_rows_cells(list->rows, row, cells, &room);
    for (int k = 0; k < count; k++) {
      if (cells[k].text ? !*cells[k].text : !isfinite(cells[k].number))
        output_text(output, "NA");
      else if (cells[k].text == room.text)
        output_text(output, room.text);
      else if (cells[k].text)
        write_field(output, cells[k].text);
      else
        output_number(output, cells[k].number);
      output_bytes(output, k + 1 < count ? &list->separator : "\n", 1);
    }
  }
  return TRUE;
}

static gboolean write_batch(const EdgeRows *rows, gpointer data, GError **error) {
  EdgeList *list = data;
  list->rows = rows;
  return write_rows(list->output, list->result, (RowSource){rows->count, 2, write_lines, list},
                    error);
}

/* A list without a header has its titles in a comment, if it has more than ends and weights.
 * The members of events always get a header, as only that tells them from edges. */
static void write_titles(const EdgeList *list, PredsubGraph *graph, gboolean header) {
  const char *titles[MOST_EDGE_CELLS];
  int count = edge_rows_titles(graph, titles);
  header = header || strcmp(titles[0], "event") == 0;
  if (!header && count == 2 + predsub_graph_is_weighted(graph)) return;
  if (!header) output_text(list->output, "# ");
  for (int k = 0; k < count; k++) {
    output_text(list->output, titles[k]);
    output_bytes(list->output, k + 1 < count ? &list->separator : "\n", 1);
  }
}

static gboolean write_edges(EdgeList list, gboolean header, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(list.result);
  const PredsubAdjacency *view = predsub_graph_get_adjacency(graph);
  auto_free guint8 *joined = ps_alloc_zero(view->vertices, 1);
  if (!joined) return fail_memory(error);
  write_titles(&list, graph, header);
  if (!edge_rows_visit(list.result, write_batch, &list, joined, error)) return FALSE;
  /* Isolated vertices are written as comments, from which our reader restores them. */
  for (int32_t row = 0; row < view->vertices; row++) {
    if (joined[row]) continue;
    output_text(list.output,
                is_right_row(graph, row) ? "#" RIGHT_VERTEX_COMMENT : "#" VERTEX_COMMENT);
    write_field(list.output,
                predsub_array_get_text(predsub_graph_get_names(graph), view->vertex_of[row]));
    output_text(list.output, "\n");
  }
  warn_of_losses(list.result, "an edge list", HOLDS_ISOLATED | HOLDS_ROWS);
  return TRUE;
}

gboolean write_edges_csv(Output *output, PredsubResult *result, GError **error) {
  return write_edges((EdgeList){output, result, ','}, TRUE, error);
}

gboolean write_edges_tsv(Output *output, PredsubResult *result, GError **error) {
  return write_edges((EdgeList){output, result, '\t'}, TRUE, error);
}

gboolean write_edges_plain(Output *output, PredsubResult *result, GError **error) {
  return write_edges((EdgeList){output, result, ' '}, FALSE, error);
}
