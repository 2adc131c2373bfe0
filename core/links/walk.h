/* Sums over the paths of two and three steps from one vertex, at a cost that does not grow with the
 * graph.
 *
 * Two limits bound the cost. From a hub, a path continues only to a fixed number of its neighbours,
 * those of highest degree. And the third step has a budget, which is spent first on the vertices
 * that contribute most to the sum. So the paths that are left out are those that matter least. */
#pragma once

#include "graph/graph.h"

typedef struct {
  const PsGraph *graph; /* undirected */
  PsGraph onward;       /* each vertex's neighbours of highest degree, the highest first */
  int32_t *by_degree;   /* all vertices, likewise */
  float *inverse_roots; /* of the degrees */
} PsPaths;

/* Borrows the graph. Clear the paths, whatever the status. */
PsStatus ps_paths_init(const PsGraph *graph, PsPaths *paths);
void ps_paths_clear(PsPaths *paths);

enum { PS_NEIGHBOUR = 1, PS_REACHED = 2, PS_LISTED = 4 };

/* What a walk finds of one vertex. The sums are over paths, whose inner vertices have degrees d. */
typedef struct {
  float allocation;  /* of 1/d, over two steps: resource allocation (Zhou, Lu and Zhang 2009) */
  float two_steps;   /* of 1/sqrt(d) */
  float three_steps; /* of 1/sqrt(d d'): the score L3 (Kovacs and others 2019) */
  uint16_t common;   /* the number of paths of two steps; it saturates at UINT16_MAX */
  uint8_t marks;
} PsReach;

typedef struct {
  int32_t source;
  PsReach *reach;   /* for every vertex; zero for those not reached */
  int32_t *reached; /* the others */
  int32_t count;
} PsWalk;

/* One thread's room for walks. Clear it, whatever the status. */
PsStatus ps_walk_init(PsWalk *walk, int32_t vertices);
void ps_walk_clear(PsWalk *walk);

/* Forgets the last walk. */
void ps_walk_restart(PsWalk *walk, int32_t source);

static inline PsReach *ps_walk_mark(PsWalk *walk, int32_t vertex, uint8_t marks) {
  PsReach *reach = &walk->reach[vertex];
  walk->reached[walk->count] = vertex;
  walk->count += !reach->marks;
  reach->marks |= marks | PS_REACHED;
  return reach;
}

void ps_walk_from(const PsPaths *paths, int32_t source, PsWalk *walk);
