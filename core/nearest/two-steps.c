#include "nearest/two-steps.h"

#include <stdlib.h>

typedef struct {
  const PsDirections *directions;
  const PsGraph *graph;
  int32_t start;     /* the source's vertex in the graph */
  int left;          /* edges that may still be followed */
  PsPointList found; /* leaders, with repeats */
} Walk;

static int32_t head_of(const PsGraph *graph, int64_t entry) {
  int32_t target = graph->targets[entry];
  return target < graph->vertices ? target : target - graph->vertices;
}

static void add_vertex(Walk *walk, int32_t vertex) {
  enum { LINE = 32 }; /* coordinates */
  const PsDirections *directions = walk->directions;
  const PsPoints *points = &directions->points;
  int32_t own = vertex - directions->positions.first,
          leader = own >= 0 && own < points->count ? directions->leader_of[own] : -1;
  walk->left--;
  if (leader < 0) return;
  for (int64_t c = 0; c < points->width; c += LINE)
    __builtin_prefetch(ps_point(points, leader) + c);
  __builtin_prefetch(points->halves + leader);
  walk->found.points[walk->found.count++] = leader;
}

static void add_neighbours(Walk *walk, int32_t vertex) {
  const PsGraph *graph = walk->graph;
  for (int64_t row = vertex; row < ps_graph_rows(graph); row += graph->vertices)
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1] && walk->left > 0;
         entry++)
      if (head_of(graph, entry) != walk->start) add_vertex(walk, head_of(graph, entry));
}

/* Adds the neighbours of those neighbours whose degrees are in (least, most]. */
static void add_second_neighbours(Walk *walk, int64_t least, int64_t most) {
  const PsGraph *graph = walk->graph;
  for (int64_t row = walk->start; row < ps_graph_rows(graph); row += graph->vertices)
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1] && walk->left > 0;
         entry++) {
      int64_t degree = ps_graph_degree(graph, head_of(graph, entry));
      if (degree > least && degree <= most) add_neighbours(walk, head_of(graph, entry));
    }
}

/* A shared neighbour of low degree says most, so those are taken first. */
static void walk_from(Walk *walk, int32_t source, int reach) {
  enum { GROWTH = 4 };
  walk->start = source + walk->directions->positions.first;
  walk->left = reach;
  walk->found.count = 0;
  if (reach > 0) add_neighbours(walk, walk->start);
  for (int64_t least = 1; least < reach && walk->left > 0; least *= GROWTH)
    add_second_neighbours(walk, least, GROWTH * least);
}

static void offer(const PsPoints *points, PsPointList list, PsShortlist shortlist, int room) {
  PsNear *places = shortlist.places;
  for (int32_t k = 0; k < list.count; k++) {
    PsNear near = ps_near(ps_point_score(points, shortlist.query, list.points[k]), list.points[k]);
    if (near <= places[room - 1]) continue;
    bool listed = false;
    for (int at = 0; at < room; at++) listed |= ps_near_bits(places[at]) == ps_near_bits(near);
    if (!listed) ps_near_insert(places, room, near);
  }
}

/* The cells miss little for a source whose shortlist is very near it, so that gets a shorter reach.
 */
static int reach_of(PsTwoSteps steps, PsQueries sources, const PsNear *found, int room, int64_t k) {
  const double far = 0.1 * PS_POINT_LENGTH * PS_POINT_LENGTH; /* in scores; a cosine of 0.9 */
  double behind = (double)sources.points->halves[sources.list[k]] -
                  ps_near_score(found[k * ps_places_for(room) + room - 1]);
  return (int)(steps.reach * fmin(1, fmax(0, behind) / far));
}

/* Each source's points are loaded while those of the source before it are scored. */
PsStatus ps_two_steps_offer(PsTwoSteps steps, const PsDirections *directions, PsQueries sources,
                            PsNear *found, int room) {
  if (steps.reach == 0) return PS_OK;
  int32_t *memory = ps_alloc(2L * steps.reach, sizeof(int32_t));
  if (!memory) return PS_NO_MEMORY;
  Walk walks[] = {{directions, steps.graph, .found = {memory}},
                  {directions, steps.graph, .found = {memory + steps.reach}}};
  walk_from(&walks[0], sources.list[0], reach_of(steps, sources, found, room, 0));
  for (int64_t k = 0; k < sources.count; k++) {
    if (k + 1 < sources.count)
      walk_from(&walks[(k + 1) % 2], sources.list[k + 1],
                reach_of(steps, sources, found, room, k + 1));
    offer(sources.points, walks[k % 2].found,
          (PsShortlist){ps_point(sources.points, sources.list[k]), found + k * ps_places_for(room)},
          room);
  }
  free(memory);
  return PS_OK;
}
