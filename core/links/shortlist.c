#include "links/shortlist.h"

#include <stdlib.h>

PsStatus ps_candidates_init(const PsEvidence *evidence, PsTargets targets,
                            PsCandidates *candidates) {
  PsShape shape = evidence->shape;
  *candidates = (PsCandidates){evidence, ps_alloc_zero(shape.vertices, 1),
                               ps_alloc(targets.count, sizeof(int32_t)), targets};
  if (!candidates->allowed || !candidates->hubs) return PS_NO_MEMORY;
  for (int32_t k = 0; k < targets.count; k++) candidates->allowed[ps_target_at(targets, k)] = true;
  int32_t next[2] = {0, ps_targets_of(shape, targets, 0).first};
  for (int32_t k = 0; k < shape.vertices; k++) {
    int32_t vertex = evidence->paths.by_degree[k];
    if (candidates->allowed[vertex]) candidates->hubs[next[ps_is_right(shape, vertex)]++] = vertex;
  }
  return PS_OK;
}

void ps_candidates_clear(PsCandidates *candidates) {
  free(candidates->allowed);
  free(candidates->hubs);
  *candidates = (PsCandidates){0};
}

typedef enum { BY_TWO_STEPS, BY_THREE_STEPS, BY_THREE_STEPS_FOR_DEGREE } Ranking;

/* The third steps that a walk takes for each target that it is to find. A two-mode graph has only
 * those steps to go by, so it gets twice the steps, and twice the targets. */
enum { STEPS_A_PLACE = 32 };

/* How many targets each ranking puts on the list. */
static int length_for(PsShape shape, int top) {
  return (shape.kind == PS_RECTANGULAR ? 2 : 1) * (int)ps_max(32, 2L * top);
}

int ps_shortlist_room(PsShape shape, int top) {
  return 2 * length_for(shape, top) + length_for(shape, top) / 4;
}

static bool is_missing(const PsCandidates *candidates, const PsWalk *walk, int32_t target) {
  const PsGraph *graph = &candidates->evidence->graph;
  uint8_t marks = ps_walk_reach(walk, target)->marks;
  if (marks & PS_LISTED || !ps_may_link(candidates, walk->source, target)) return false;
  return !(marks & PS_NEIGHBOUR) ||
         (graph->directed && ps_graph_find(graph, walk->source, target) < 0);
}

static float rank_of(const PsPaths *paths, const PsWalk *walk, Ranking ranking, int32_t place) {
  const PsReach *reach = &walk->reach[place];
  /* A target that has an arc to the source gets a bonus, so reverse arcs tend to come first. */
  if (ranking == BY_TWO_STEPS) return reach->allocation + (float)(reach->marks & PS_NEIGHBOUR);
  return reach->scouted *
         (ranking == BY_THREE_STEPS ? 1 : paths->inverse_roots[walk->reached[place]]);
}

static inline int list_best(const PsCandidates *candidates, PsWalk *walk, Ranking ranking,
                            int length, PsLink *list) {
  PsBest best = ps_best_begin(list, length, 0);
  for (int32_t place = 1; place <= walk->count; place++) {
    float score = rank_of(&candidates->evidence->paths, walk, ranking, place);
    if (score > best.bar && is_missing(candidates, walk, walk->reached[place]))
      ps_best_offer(&best, (PsLink){walk->reached[place], score});
  }
  for (int k = 0; k < best.count; k++) ps_walk_visit(walk, list[k].target)->marks |= PS_LISTED;
  return best.count;
}

int ps_shortlist(const PsCandidates *candidates, PsWalk *walk, int top, PsLink *list) {
  PsShape shape = candidates->evidence->shape;
  bool two_mode = shape.kind == PS_RECTANGULAR;
  int length = length_for(shape, top);
  ps_walk_scout(&candidates->evidence->paths, (two_mode ? 2L : 1L) * STEPS_A_PLACE * length, walk);
  /* The two sides of a two-mode graph have no paths of two steps between them. */
  int count = two_mode ? list_best(candidates, walk, BY_THREE_STEPS_FOR_DEGREE, length, list)
                       : list_best(candidates, walk, BY_TWO_STEPS, length, list);
  count += list_best(candidates, walk, BY_THREE_STEPS, length, list + count);
  PsTargets targets = ps_targets_of(shape, candidates->targets, walk->source);
  int wanted = (int)ps_max(length, count + length / 4);
  for (int32_t k = 0; count < wanted && k < targets.count; k++) {
    int32_t hub = candidates->hubs[targets.first + k];
    if (!is_missing(candidates, walk, hub)) continue;
    ps_walk_visit(walk, hub)->marks |= PS_LISTED;
    list[count++] = (PsLink){hub};
  }
  return count;
}
