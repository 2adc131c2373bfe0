#include "views.h"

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
