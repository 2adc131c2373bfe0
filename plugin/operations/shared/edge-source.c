#include "edge-source.h"

#include "base/scratch.h"
#include "checked-operator.h"
#include "graph/weights.h"
#include "linalg/graph-operator.h"
#include "report.h"

typedef struct {
  PsVisit visit;
  void *state;
} Visitor;

static gboolean visit_batch(const gint32 *ends, const double *weights, gint64 count, gpointer data,
                            GError **error) {
  const Visitor *visitor = data;
  return check_status(
      visitor->visit(&(PsEdges){(int32_t *)ends, (double *)weights, count, count, weights != NULL},
                     visitor->state),
      error);
}

/* One pass over a streamed graph. A status cannot carry a GError, so the source keeps the error for
 * edge_source_check. */
static PsStatus pass(void *data, const char *phase, PsVisit visit, void *state) {
  EdgeSource *source = data;
  return predsub_operation_stream_edges(source->operation, source->graph, phase, visit_batch,
                                        &(Visitor){visit, state}, &source->error)
             ? PS_OK
             : PS_CANCELLED;
}

gboolean edge_source_open(EdgeSource *source, PredsubOperation *operation, PredsubGraph *graph,
                          gboolean will_multiply, gboolean ranked, GError **error) {
  PsGraph rows = adjacency_of(graph);
  PsShape shape = shape_of(graph);
  PsStored *stored = stored_of(graph);
  *source = (EdgeSource){
      NULL, {predsub_graph_get_adjacency(graph)->passes}, .operation = operation, .graph = graph};
  if (predsub_graph_is_streamed(graph)) {
    PsStream stream = {pass,
                       source,
                       rows.vertices,
                       rows.directed,
                       predsub_graph_is_weighted(graph),
                       predsub_graph_get_edge_count(graph),
                       stored};
    source->adjacency = ps_stream_operator(stream, shape, will_multiply, &source->cost);
  } else if (stored && !stored->whole && !will_multiply && !ranked) {
    source->adjacency = checked_operator(ps_shaped_operator(&rows, shape), stored, &source->fault);
  } else {
    PsContext context = context_of(operation);
    if (stored && !check_stored_status(stored, ps_stored_check(&context, stored), error))
      return FALSE;
    if (ranked && !(rows.weights = source->ranks = ps_rank_weights(&rows, &rows, 1)))
      return fail_memory(error);
    source->adjacency = ps_shaped_operator(&rows, shape);
  }
  return source->adjacency || fail_memory(error);
}

void edge_source_clear(EdgeSource *source) {
  ps_operator_free(source->adjacency);
  free(source->ranks);
  g_clear_error(&source->error);
}

gboolean edge_source_check(EdgeSource *source, PsStatus status, GError **error) {
  if (!source->error)
    return check_stored_status(stored_of(source->graph),
                               source->fault != PS_OK ? source->fault : status, error);
  g_propagate_error(error, g_steal_pointer(&source->error));
  return FALSE;
}

void edge_source_report(const EdgeSource *source, PredsubResult *result) {
  PsStreamCost cost = source->cost;
  if (stored_of(source->graph)) cost.scratch_passes = 0; /* a store needs no copy */
  int peers = context_of(source->operation).peers.count;
  g_autofree char *scratch =
      g_strdup_printf(" (%d of them over a copy in %s)", cost.scratch_passes, ps_scratch_folder());
  report_count(result, "passes", cost.passes);
  report_line(result, "Streamed in %s over the edges%s%s%s.",
              counted(cost.passes, "pass", "passes").text, cost.scratch_passes > 0 ? scratch : "",
              peers > 1 ? ", shared by " : "",
              peers > 1 ? counted(peers, "rank", "ranks").text : "");
  if (cost.lacked_scratch)
    report_warning(result,
                   "no copy of the edges could be kept in %s, so every pass read the input again, "
                   "which is several times slower; TMPDIR names another folder",
                   ps_scratch_folder());
}
