#include "views.h"

#include "failure.h"
#include "name-order.h"

#include <string.h>

static bool poll_operation(void *operation, const char *phase, double fraction) {
  return predsub_operation_report(operation, phase, fraction);
}

PsContext context_of(PredsubOperation *operation) {
  const PredsubPeers *peers = predsub_operation_get_peers(operation);
  return (PsContext){.threads = predsub_operation_get_thread_count(operation),
                     .poll = poll_operation,
                     .poll_data = operation,
                     .peers = {peers->index, peers->count, peers->sum, peers->share}};
}

PsGraph adjacency_of(PredsubGraph *graph) {
  const PredsubAdjacency *a = predsub_graph_get_adjacency(graph);
  return (PsGraph){a->vertices, a->directed, (int64_t *)a->offsets, (int32_t *)a->targets,
                   (double *)a->weights};
}

PsShape shape_of(PredsubGraph *graph) {
  const PredsubAdjacency *a = predsub_graph_get_adjacency(graph);
  return predsub_graph_get_sides(graph) ? (PsShape){PS_RECTANGULAR, a->vertices, a->left}
                                        : ps_shape_square(a->vertices, a->directed);
}

PsEvents events_of(PredsubGraph *graph) {
  const PredsubEvents *e = predsub_graph_get_events(graph);
  return (PsEvents){e->count,    (int64_t *)e->starts, (int32_t *)e->members,
                    e->as_edges, (double *)e->weights, (double *)e->times};
}

PsStored *stored_of(PredsubGraph *graph) { return g_object_get_data(G_OBJECT(graph), STORED_KEY); }

void input_checks_lists(PredsubOperationClass *klass, const char *name) {
  g_param_spec_set_qdata(g_object_class_find_property(G_OBJECT_CLASS(klass), name),
                         g_quark_from_string(CHECKS_LISTS_KEY), klass);
}

gboolean check_stored_status(const PsStored *stored, PsStatus status, GError **error) {
  if (check_status(status, error)) return TRUE;
  if (stored && (status == PS_DAMAGED || status == PS_MALFORMED))
    g_prefix_error(error, "%s: ", stored->name);
  return FALSE;
}

int32_t find_row(PredsubGraph *graph, const char *name, gboolean right) {
  const PredsubAdjacency *a = predsub_graph_get_adjacency(graph);
  PredsubArray *names = predsub_graph_get_names(graph);
  int32_t low = right ? a->left : 0,
          end = predsub_graph_get_sides(graph) && !right ? a->left : a->vertices;
  for (int32_t high = end; low < high;) {
    int32_t middle = low + (high - low) / 2;
    if (name_compare(predsub_array_get_text(names, a->vertex_of[middle]), name) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low < end && strcmp(predsub_array_get_text(names, a->vertex_of[low]), name) == 0 ? low
                                                                                          : -1;
}
