/* Sums over the paths of two and three steps from one vertex, at a cost that does not grow with the
 * graph.
 *
 * A walk takes two steps from its source. The paths of three steps to a target are then summed over
 * the target's neighbours. From a hub, a path continues only to a fixed number of its neighbours,
 * those of highest degree. */
#pragma once

#include "graph/graph.h"

typedef struct {
  const PsGraph *graph; /* undirected; its weights, if any, are positive and of moderate size */
  PsGraph onward;       /* each vertex's neighbours of highest degree, the highest first */
  int32_t *by_degree;   /* all vertices, likewise */
  float *inverse_roots; /* of the degrees */
} PsPaths;

/* Borrows the graph. Clear the paths, whatever the status. */
PsStatus ps_paths_init(const PsGraph *graph, PsPaths *paths);
void ps_paths_clear(PsPaths *paths);

/* Sums over the paths source - a - b - target, where a and b have the degrees d and e. The part of
 * `even` that passes through one b measures how like the source that b is. */
typedef struct {
  float even;    /* of 1/sqrt(d e): the score L3 (Kovacs and others 2019) */
  float damped;  /* of 1/(sqrt(d) e), as in GF-CF (Shen and others 2021) */
  float squared; /* of the squares of those parts */
  float closest; /* of their fourth powers, so that the vertices most like the source dominate */
} PsThreeSteps;

enum { PS_NEIGHBOUR = 1, PS_LISTED = 2 };

/* What a walk finds of one vertex. The sums are over paths of two steps, whose inner vertex has the
 * degree d. */
typedef struct {
  PsThreeSteps onward; /* what the vertex adds to the sums of each of its neighbours */
  float allocation;    /* of 1/d: resource allocation (Zhou, Lu and Zhang 2009) */
  /* `allocation` and `onward.even`, with each path times the product of its weights: */
  float weighted_allocation, weighted_onward;
  float scouted;   /* the part of the vertex's L3 that ps_walk_scout found */
  uint16_t common; /* the number of paths; it saturates at UINT16_MAX */
  uint8_t marks;
} PsReach;

/* The vertices that were reached have the places 1 to `count`. The others have the place 0, where
 * all sums are 0. */
typedef struct {
  int32_t source;
  int32_t count;
  float closest; /* the sum of `onward.closest` over all vertices */
  int32_t *place_of;
  int32_t *reached; /* the vertex in each place */
  PsReach *reach;   /* likewise */
} PsWalk;

/* One thread's room for walks. Clear it, whatever the status. */
PsStatus ps_walk_init(PsWalk *walk, int32_t vertices);
void ps_walk_clear(PsWalk *walk);

/* Forgets the last walk. */
void ps_walk_restart(PsWalk *walk, int32_t source);

static inline const PsReach *ps_walk_reach(const PsWalk *walk, int32_t vertex) {
  return &walk->reach[walk->place_of[vertex]];
}

/* Gives the vertex a place, unless it has one. */
static inline PsReach *ps_walk_visit(PsWalk *walk, int32_t vertex) {
  int32_t place = walk->place_of[vertex], fresh = place == 0;
  walk->count += fresh;
  place += -fresh & walk->count; /* a branch would often be mispredicted */
  walk->place_of[vertex] = place;
  walk->reached[place] = vertex;
  return &walk->reach[place];
}

/* Takes the two steps. */
void ps_walk_from(const PsPaths *paths, int32_t source, PsWalk *walk);

PsThreeSteps ps_walk_three_steps(const PsPaths *paths, const PsWalk *walk, int32_t target);

/* `even`, with each path times the product of its weights. The graph must have weights. */
float ps_walk_weighted_steps(const PsPaths *paths, const PsWalk *walk, int32_t target);

/* Finds the vertices that many paths of three steps lead to. It takes about `budget` third steps,
 * from the vertices that add most to L3. */
void ps_walk_scout(const PsPaths *paths, int64_t budget, PsWalk *walk);

/* The number of tasks for so many walks. Each task allocates O(n) memory, so it must have enough
 * walks to repay that. */
static inline int ps_walk_tasks(int64_t walks) {
  enum { LEAST_WALKS = 64, MOST_TASKS = 100 };
  return (int)ps_min(MOST_TASKS, ps_ceil_div(walks, LEAST_WALKS));
}
