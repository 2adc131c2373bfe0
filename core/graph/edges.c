#include "graph/edges.h"

#include <stdlib.h>
#include <string.h>

PsStatus ps_edges_init(PsEdges *edges, bool weighted, int64_t capacity) {
  *edges = (PsEdges){ps_alloc(capacity, 2 * sizeof(int32_t)),
                     weighted ? ps_alloc(capacity, sizeof(double)) : NULL, 0, capacity, weighted};
  if (edges->ends && (!weighted || edges->weights)) return PS_OK;
  ps_edges_clear(edges);
  return PS_NO_MEMORY;
}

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

PsStatus ps_edges_append(PsEdges *edges, const PsEdges *from, int64_t first, int64_t count) {
  if (count == 0) return PS_OK;
  PS_TRY(ps_edges_reserve(edges, count));
  memcpy(edges->ends + 2 * edges->count, from->ends + 2 * first,
         2 * (size_t)count * sizeof(int32_t));
  if (edges->weighted)
    memcpy(edges->weights + edges->count, from->weights + first, (size_t)count * sizeof(double));
  edges->count += count;
  return PS_OK;
}
