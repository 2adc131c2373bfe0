/* The tables of a series' vertices. That of their positions has a row for each vertex in each
 * period that has edges. */
#include "report.h"
#include "track.h"

#include <math.h>
#include <string.h>

/* A directed graph has the positions x for the arcs out, and y for the arcs in. */
static gboolean add_positions(const Track *track, int64_t rows, PredsubTable *table,
                              GError **error) {
  const Collection *collection = &track->collection;
  PsContext context = context_of(collection->operation);
  int dim = collection->basis.dim;
  gboolean directed = predsub_graph_is_directed(collection->graph);
  auto_free double *out =
      ps_alloc(ps_units_rows(collection->units) * track->count * dim, sizeof(double));
  auto_free double *in = ps_alloc(directed ? rows * dim : 0, sizeof(double));
  if (!out || !in) return fail_memory(error);
  if (!check_status(ps_unit_positions(&context, collection->units, &collection->basis, out), error))
    return FALSE;
  if (directed) memcpy(in, out + rows * dim, (gsize)(rows * dim) * sizeof(double));
  for (int side = 0; side <= directed; side++) {
    PredsubArray *column = array_take(side ? "y" : "x", PREDSUB_ARRAY_FLOAT64, rows, dim,
                                      side ? g_steal_pointer(&in) : g_steal_pointer(&out), error);
    if (column && collection->basis.single) predsub_array_mark_single(column);
    if (!table_take_column(table, column, error)) return FALSE;
  }
  return TRUE;
}

/* Adds each vertex's score and adjusted p-value in the periods where a change begins. Other rows
 * get NaN. */
static gboolean add_scores(const Track *track, int64_t rows, PredsubTable *table, GError **error) {
  auto_free double *scores = ps_alloc(rows, sizeof(double));
  auto_free double *adjusted = ps_alloc(rows, sizeof(double));
  if (!scores || !adjusted) return fail_memory(error);
  for (int64_t row = 0; row < rows; row++) scores[row] = adjusted[row] = NAN;
  for (const PsChange *change = track->series.changes;
       change < track->series.changes + track->series.count; change++)
    for (int64_t row = change->cut.period; row < rows; row += track->count) {
      scores[row] = change->verdict.scores[row / track->count];
      adjusted[row] = change->verdict.adjusted[row / track->count];
    }
  return table_take_column(
             table,
             array_take("score", PREDSUB_ARRAY_FLOAT64, rows, 0, g_steal_pointer(&scores), error),
             error) &&
         table_take_column(table,
                           array_take("p_adjusted", PREDSUB_ARRAY_FLOAT64, rows, 0,
                                      g_steal_pointer(&adjusted), error),
                           error);
}

static gboolean add_communities(const Track *track, const int32_t *vertices, int64_t rows,
                                PredsubTable *table, GError **error) {
  const int32_t *labels = track->collection.groups.core.communities.labels,
                *row_of = predsub_graph_get_adjacency(track->collection.graph)->row_of;
  if (!labels) return TRUE; /* communities are computed only if a change was found */
  int32_t *groups = ps_alloc(rows, sizeof(int32_t));
  for (int64_t row = 0; groups && row < rows; row++)
    groups[row] = labels[row_of[vertices[row]]] + 1;
  return table_take_column(
      table, array_take("community", PREDSUB_ARRAY_INT32, rows, 0, groups, error), error);
}

gboolean track_report_paths(const Track *track, PredsubResult *result, GError **error) {
  enum { BYTES_BESIDE_POSITIONS = 80 };
  PredsubGraph *graph = track->collection.graph;
  int64_t rows = predsub_graph_get_vertex_count(graph) * track->count;
  if (!check_memory((double)rows *
                        (BYTES_BESIDE_POSITIONS + 8.0 * track->collection.basis.dim *
                                                      (predsub_graph_is_directed(graph) ? 3 : 1)),
                    "a position for each vertex in each period", error))
    return FALSE;
  auto_free int32_t *vertices = ps_alloc(rows, sizeof(int32_t));
  if (!vertices) return fail_memory(error);
  g_autoptr(PredsubTable) table = predsub_table_new(NULL);
  predsub_result_add_table(result, "vertices", table);
  g_auto(TextList) periods = {0}, sides = {0};
  for (int64_t row = 0; row < rows; row++) {
    vertices[row] = (int32_t)(row / track->count);
    if (!text_list_add(&periods, track_title(track, (int)(row % track->count)), -1, error) ||
        (predsub_graph_get_sides(graph) &&
         !text_list_add(&sides, side_word(is_right_row(graph, vertices[row])), -1, error)))
      return FALSE;
  }
  if (!table_take_column(
          table, array_select(predsub_graph_get_names(graph), "name", vertices, rows, error),
          error) ||
      (sides.count > 0 &&
       !table_take_column(table, text_list_finish(&sides, "side", error), error)) ||
      !table_take_column(table, text_list_finish(&periods, "period", error), error) ||
      !add_positions(track, rows, table, error) || !add_scores(track, rows, table, error))
    return FALSE;
  if (track->collection.groups.asked && !add_communities(track, vertices, rows, table, error))
    return FALSE;
  return table_add_inputs(table, predsub_graph_get_labels(graph), vertices, error);
}

/* Adds a column such as "score_2" from the values of the graph's rows. */
static gboolean add_for_change(PredsubTable *table, const char *name, int rank,
                               const double *values, GError **error) {
  const PredsubAdjacency *rows = predsub_graph_get_adjacency(predsub_table_get_graph(table));
  g_autofree char *title = g_strdup_printf("%s_%d", name, rank);
  double *copy = ps_alloc(rows->vertices, sizeof(double));
  for (int32_t vertex = 0; copy && vertex < rows->vertices; vertex++)
    copy[vertex] = values[rows->row_of[vertex]];
  return table_take_column(
      table, array_take(title, PREDSUB_ARRAY_FLOAT64, rows->vertices, 0, copy, error), error);
}

gboolean track_report_scores(const Track *track, PredsubResult *result, GError **error) {
  PredsubGraph *graph = track->collection.graph;
  g_autoptr(PredsubTable) table = predsub_table_new(graph);
  predsub_result_add_table(result, "scores", table);
  if (!predsub_table_add_column(table, predsub_graph_get_names(graph), error) ||
      (predsub_graph_get_sides(graph) &&
       !table_take_column(table, column_of_sides(graph, error), error)))
    return FALSE;
  for (int rank = 1; rank <= track->series.count; rank++) {
    const PsVerdict *verdict = &track_change(track, rank)->verdict;
    if (!add_for_change(table, "score", rank, verdict->scores, error) ||
        !add_for_change(table, "p_adjusted", rank, verdict->adjusted, error))
      return FALSE;
  }
  return table_add_inputs(table, predsub_graph_get_labels(graph), NULL, error);
}
