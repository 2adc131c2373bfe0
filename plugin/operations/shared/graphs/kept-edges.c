#include "kept-edges.h"

#include "report.h"

void kept_edges_add_option(PredsubOperationClass *klass) {
  add_flag(klass, "keep-edges",
           "Keep each graph's edges in the result, for a program that draws them");
}

/* Writes each edge of a member once, with its ends as vertices of the shared graph. `weights` may
 * be NULL. */
static void list_edges(const PsPlacedGraph *placed, const PredsubAdjacency *shared, int32_t *ends,
                       double *weights) {
  const PsGraph *graph = &placed->graph;
  for (int32_t row = 0; row < graph->vertices; row++)
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++) {
      int32_t target = graph->targets[entry];
      if (target < row) continue;
      *ends++ = shared->vertex_of[placed->place ? placed->place[row] : row];
      *ends++ =
          shared->vertex_of[(placed->place ? placed->place[target] : target) % shared->vertices];
      if (weights) *weights++ = ps_graph_weight(graph, entry);
    }
}

/* The edges by name. The arrays give them by number, which is what a program that draws needs. */
static gboolean add_table(PredsubResult *result, PredsubGraph *graph, GError **error) {
  PredsubArray *counts = predsub_result_find_array(result, "kept_counts"),
               *ends = predsub_result_find_array(result, "kept_ends"),
               *weights = predsub_result_find_array(result, "kept_weights");
  gint64 total = predsub_array_get_rows(ends), at = 0;
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  auto_free int32_t *rows = ps_alloc(total, sizeof(int32_t));
  if (!rows) return fail_memory(error);
  predsub_result_add_table(result, "kept_edges", table);
  for (int32_t k = 0; k < predsub_array_get_rows(counts); k++)
    for (gint64 left = (gint64)predsub_array_get_number(counts, k, 0); left > 0; left--)
      rows[at++] = k;
  if (!table_take_column(table,
                         array_select(predsub_result_find_array(result, "kept_titles"), "graph",
                                      rows, total, error),
                         error))
    return FALSE;
  const int32_t *pairs = array_data(ends);
  for (int end = 0; end < 2; end++) {
    for (gint64 k = 0; k < total; k++) rows[k] = pairs[2 * k + end];
    if (!table_take_column(table,
                           array_select(predsub_graph_get_names(graph), end ? "target" : "source",
                                        rows, total, error),
                           error))
      return FALSE;
  }
  return !weights || table_take_column(table, array_renamed(weights, "weight", error), error);
}

gboolean kept_edges_report(const Collection *collection, const int32_t *chosen, int count,
                           PredsubResult *result, GError **error) {
  if (!is_changed(collection->operation, "keep-edges")) return TRUE;
  gboolean weighted = predsub_graph_is_weighted(collection->inputs->pdata[0]);
  int64_t total = 0, first = 0;
  for (int k = 0; k < count; k++)
    total += collection_member(collection, chosen ? chosen[k] : k)->edges;
  auto_free int32_t *ends = ps_alloc(2 * total, sizeof(int32_t));
  auto_free double *weights = ps_alloc(weighted ? total : 0, sizeof(double));
  auto_free double *counts = ps_alloc(count, sizeof(double));
  g_auto(TextList) titles = {0};
  if (!ends || !weights || !counts) return fail_memory(error);
  for (int k = 0; k < count; k++) {
    const Member *member = collection_member(collection, chosen ? chosen[k] : k);
    if (!text_list_add(&titles, member->title, -1, error)) return FALSE;
    list_edges(&member->placed, predsub_graph_get_adjacency(collection->graph), ends + 2 * first,
               weighted ? weights + first : NULL);
    counts[k] = (double)member->edges;
    first += member->edges;
  }
  return report_take_array(result, text_list_finish(&titles, "kept_titles", error)) &&
         report_take_array(result, array_take("kept_ends", PREDSUB_ARRAY_INT32, total, 2,
                                              g_steal_pointer(&ends), error)) &&
         report_array(result, "kept_counts", PREDSUB_ARRAY_FLOAT64, count, g_steal_pointer(&counts),
                      error) &&
         (!weighted || report_array(result, "kept_weights", PREDSUB_ARRAY_FLOAT64, total,
                                    g_steal_pointer(&weights), error)) &&
         add_table(result, collection->graph, error);
}
