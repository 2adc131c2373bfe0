/* A growable list of vertex pairs: what readers and samplers produce, and graphs are built from. */
#pragma once

#include "base/base.h"
#include "base/random.h"

typedef struct {
  int32_t *ends;   /* two an edge */
  double *weights; /* one an edge; NULL unless `weighted` */
  int64_t count;
  int64_t capacity;
  bool weighted;
} PsEdges;

/* An empty list with room for `capacity` edges. It fills faster than one that has grown. */
PsStatus ps_edges_init(PsEdges *edges, bool weighted, int64_t capacity);

typedef PsStatus (*PsVisit)(const PsEdges *batch, void *state);

/* Makes room for `extra` more edges. */
PsStatus ps_edges_reserve(PsEdges *edges, int64_t extra);
void ps_edges_clear(PsEdges *edges);

/* Adds `count` edges of `from`, starting at `first`. Both lists have weights, or neither. */
PsStatus ps_edges_append(PsEdges *edges, const PsEdges *from, int64_t first, int64_t count);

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

/* An entry of a symmetric matrix as one number, the same from either end. */
static inline uint64_t ps_pair_key(int64_t row, int64_t target) {
  return (uint64_t)ps_min(row, target) << 31 | (uint64_t)ps_max(row, target);
}

/* 64 random bits for an entry of a symmetric matrix, the same from either end. */
static inline uint64_t ps_pair_coins(uint64_t seed, int64_t row, int64_t target) {
  return ps_coins(seed, ps_pair_key(row, target));
}

/* Picks each entry with probability `share`, independently, and the same from either end. */
static inline bool ps_edge_is_sampled(int64_t row, int64_t target, double share, uint64_t seed) {
  return ps_unit(ps_pair_coins(seed, row, target)) < share;
}
