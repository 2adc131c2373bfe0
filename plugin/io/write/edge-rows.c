#include "edge-rows.h"

#include "dates.h"
#include "graph-private.h"

#include <math.h>

int edge_rows_titles(PredsubGraph *graph, const char *titles[MOST_EDGE_CELLS]) {
  const RowLog *log = &graph->log;
  int count = 0;
  titles[count++] = log->members ? "event" : "source";
  titles[count++] = log->members ? "vertex" : "target";
  if (predsub_graph_is_weighted(graph) && !log->members) titles[count++] = "weight";
  if (log->arrays[LOG_TIMES]) titles[count++] = "time";
  if (log->arrays[LOG_EVENTS]) titles[count++] = "event";
  if (log->arrays[LOG_LAYERS]) titles[count++] = "layer";
  return count;
}

static const char *name_at(PredsubGraph *graph, int32_t row) {
  return predsub_array_get_text(graph->names, graph->view.vertex_of[row]);
}

/* A date keeps its fraction of a second, to the microsecond. */
static Cell time_cell(const RowLog *log, double time, Short *room) {
  const double *clock = log_data(log, LOG_CLOCK);
  if (!isnan(clock[CLOCK_USUAL])) return (Cell){.number = time};
  if (!isfinite(time)) return (Cell){""};
  double micro = fmin(round((time - floor(time)) * G_USEC_PER_SEC), G_USEC_PER_SEC - 1);
  *room = time_shown(time);
  if (micro > 0) {
    char *zone = strchr(room->text, 'Z'), *end = zone ? zone : strchr(room->text, '\0');
    g_snprintf(end, sizeof room->text - (gsize)(end - room->text), "%s.%06dZ",
               zone ? "" : "T00:00:00", (int)micro);
  }
  return (Cell){room->text};
}

int edge_rows_cells(const EdgeRows *rows, gint64 k, Cell cells[MOST_EDGE_CELLS], Short *room) {
  const RowLog *log = &rows->graph->log;
  PredsubArray *events = log->arrays[LOG_EVENT_NAMES];
  int32_t from = rows->ends[2 * k], to = rows->ends[2 * k + 1];
  if (from == to) return 0;
  int count = 0;
  cells[count++] =
      (Cell){log->members ? predsub_array_get_text(events, from) : name_at(rows->graph, from)};
  cells[count++] = (Cell){
      name_at(rows->graph, log->members ? to - (int32_t)log_count(log, LOG_EVENT_NAMES) : to)};
  if (rows->weights) cells[count++] = (Cell){.number = rows->weights[k]};
  if (rows->times) cells[count++] = time_cell(log, rows->times[k], room);
  if (rows->events)
    cells[count++] =
        (Cell){rows->events[k] < 0 ? "" : predsub_array_get_text(events, rows->events[k])};
  if (rows->layers)
    cells[count++] = (Cell){predsub_array_get_text(log->arrays[LOG_LAYER_NAMES], rows->layers[k])};
  return count;
}

typedef struct {
  PredsubGraph *graph;
  EdgeRowsFunc function;
  gpointer data;
  guint8 *joined;
} Visitor;

static gboolean show(const Visitor *to, const EdgeRows *rows, GError **error) {
  const RowLog *log = &to->graph->log;
  gint64 events = log->members ? log_count(log, LOG_EVENT_NAMES) : 0;
  for (gint64 k = 0; to->joined && k < rows->count; k++) {
    int32_t first = rows->ends[2 * k], second = rows->ends[2 * k + 1];
    if (first == second) continue;
    if (!log->members) to->joined[first] = 1;
    to->joined[second - events] = 1;
  }
  return to->function(rows, to->data, error);
}

static gboolean show_edges(const gint32 *ends, const double *weights, gint64 count, gpointer data,
                           GError **error) {
  const Visitor *to = data;
  return show(to, &(EdgeRows){to->graph, count, ends, weights}, error);
}

static gboolean show_lists(Visitor *to, const PsContext *context, GError **error) {
  enum { BATCH = 1 << 20 };
  g_auto(PsGraph) formed = {0};
  PsGraph lists = {0};
  if (!lists_of_graph(to->graph, context, &formed, &lists, error)) return FALSE;
  g_auto(PsEdges) batch = {.weighted = lists.weights != NULL};
  int32_t heads = lists.directed ? lists.vertices : 0;
  for (int32_t row = 0; row < lists.vertices; row++) {
    for (int64_t entry = lists.offsets[row]; entry < lists.offsets[row + 1]; entry++)
      if (lists.targets[entry] > row && ps_edges_add(&batch, row, lists.targets[entry] - heads,
                                                     ps_graph_weight(&lists, entry)) != PS_OK)
        return fail_memory(error);
    if (batch.count < BATCH && row + 1 < lists.vertices) continue;
    if (!check_status(ps_progress(context, NULL, -1), error) ||
        !show_edges(batch.ends, batch.weights, batch.count, to, error))
      return FALSE;
    batch.count = 0;
  }
  return TRUE;
}

/* A graph from Python or R may have such names. The rows of each side are in the order of names. */
static gboolean check_names(PredsubGraph *graph, GError **error) {
  for (int32_t row = 0; row < graph->view.vertices; row++) {
    const char *name = name_at(graph, row);
    if (!*name ||
        (row > 0 && row != graph->view.left && strcmp(name, name_at(graph, row - 1)) == 0))
      return fail(error, PREDSUB_ERROR_DATA,
                  "an edge list knows vertices by their names, and %s%s; write .psg or .graphml",
                  *name ? "two are called " : "some have none", *name ? quoted(name, -1).text : "");
  }
  return TRUE;
}

gboolean edge_rows_visit(PredsubResult *result, EdgeRowsFunc function, gpointer data,
                         guint8 *joined, GError **error) {
  PredsubGraph *graph = predsub_result_get_graph(result);
  const RowLog *log = &graph->log;
  PsContext context = writing_context(result);
  Visitor to = {graph, function, data, joined};
  if (!check_names(graph, error)) return FALSE;
  if (log->arrays[LOG_ENDS])
    return show(&to,
                &(EdgeRows){graph, log_count(log, LOG_ENDS), log_data(log, LOG_ENDS),
                            log_data(log, LOG_WEIGHTS), log_data(log, LOG_TIMES),
                            log_data(log, LOG_EVENTS), log_data(log, LOG_LAYERS)},
                error);
  return graph->stream
             ? graph->stream->pass(graph->stream, &context, "writing", show_edges, &to, error)
             : show_lists(&to, &context, error);
}
