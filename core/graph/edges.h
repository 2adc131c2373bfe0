/* A growable list of vertex pairs: what readers and samplers produce, and graphs are built from. */
#pragma once

#include "base/base.h"

typedef struct {
  int32_t *ends;   /* two an edge */
  double *weights; /* one an edge; NULL unless `weighted` */
  int64_t count;
  int64_t capacity;
  bool weighted;
} PsEdges;

/* Makes room for `extra` more edges. */
PsStatus ps_edges_reserve(PsEdges *edges, int64_t extra);
void ps_edges_clear(PsEdges *edges);

static inline PsStatus ps_edges_add(PsEdges *edges, int32_t from, int32_t to, double weight) {
  if (edges->count == edges->capacity) PS_TRY(ps_edges_reserve(edges, 1));
  edges->ends[2 * edges->count] = from;
  edges->ends[2 * edges->count + 1] = to;
  if (edges->weighted) edges->weights[edges->count] = weight;
  edges->count++;
  return PS_OK;
}

/* A pair as one number, which sorts as the pair does. */
static inline uint64_t ps_arc_key(int32_t from, int32_t to) {
  return (uint64_t)from << 32 | (uint32_t)to;
}

/* The same for either order of the ends. */
static inline uint64_t ps_edge_key(int32_t a, int32_t b) {
  return ps_arc_key(a < b ? a : b, a < b ? b : a);
}
