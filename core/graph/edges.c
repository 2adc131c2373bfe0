#include "graph/edges.h"

#include <stdlib.h>

PsStatus ps_edges_reserve(PsEdges *edges, int64_t extra) {
  if (edges->count + extra <= edges->capacity) return PS_OK;
  int64_t capacity = ps_max(edges->count + extra, 2 * edges->capacity + 64);
  PS_TRY(ps_resize(&edges->ends, capacity, 2 * sizeof(int32_t)));
  if (edges->weighted) PS_TRY(ps_resize(&edges->weights, capacity, sizeof(double)));
  edges->capacity = capacity;
  return PS_OK;
}

void ps_edges_clear(PsEdges *edges) {
  free(edges->ends);
  free(edges->weights);
  *edges = (PsEdges){.weighted = edges->weighted};
}
