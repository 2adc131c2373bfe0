/* A set of vertices. Membership is kept as a bitmap, which fits in the cache when a table of n
 * integers would not. */
#pragma once

#include "base/base.h"

#include <stdlib.h>

typedef struct {
  uint64_t *bits;
  int32_t *indices; /* set for the members only */
} PsVertexSet;

/* Clear the set afterwards, whatever the status. */
static inline PsStatus ps_vertex_set_init(PsVertexSet *set, int32_t vertices,
                                          const int32_t *members, int32_t size) {
  *set = (PsVertexSet){ps_alloc_zero(vertices / 64 + 1, sizeof(uint64_t)),
                       ps_alloc(vertices, sizeof(int32_t))};
  if (!set->bits || !set->indices) return PS_NO_MEMORY;
  for (int32_t k = 0; k < size; k++) {
    uint32_t vertex = (uint32_t)members[k];
    set->bits[vertex / 64] |= (uint64_t)1 << vertex % 64;
    set->indices[vertex] = k;
  }
  return PS_OK;
}

static inline void ps_vertex_set_clear(PsVertexSet *set) {
  free(set->bits);
  free(set->indices);
}

static inline bool ps_vertex_set_has(const PsVertexSet *set, int32_t vertex) {
  return set->bits[(uint32_t)vertex / 64] >> (uint32_t)vertex % 64 & 1;
}

/* A member's index in the list that the set was made from. */
static inline int32_t ps_vertex_set_index(const PsVertexSet *set, int32_t vertex) {
  return set->indices[vertex];
}
