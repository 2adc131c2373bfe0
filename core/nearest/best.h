/* Keeping the highest-scoring few of many links, in a heap with the worst at its root. */
#pragma once

#include "base/base.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
  int32_t target; /* -1 where a vertex has too few non-neighbours */
  double score;
} PsLink;

typedef struct {
  PsLink *links;
  int room;
  int count;
  double bar; /* what a link must score above to be worth offering */
} PsBest;

static inline PsBest ps_best_begin(PsLink *links, int room, double bar) {
  return (PsBest){links, room, 0, bar};
}

static inline void ps_best_offer(PsBest *best, PsLink link) {
  PsLink *heap = best->links;
  int at = 0;
  if (best->count < best->room) {
    for (at = best->count++; at > 0 && heap[(at - 1) / 2].score > link.score; at = (at - 1) / 2)
      heap[at] = heap[(at - 1) / 2];
  } else {
    for (int child = 1; child < best->count; at = child, child = 2 * at + 1) {
      child += child + 1 < best->count && heap[child + 1].score < heap[child].score;
      if (heap[child].score >= link.score) break;
      heap[at] = heap[child];
    }
  }
  heap[at] = link;
  if (best->count == best->room) best->bar = heap[0].score;
}

/* For qsort: by falling score, and then by target. */
static inline int ps_links_by_score(const void *a, const void *b) {
  const PsLink *x = a, *y = b;
  return x->score != y->score ? (x->score < y->score) - (x->score > y->score)
                              : x->target - y->target;
}

/* Sorts the links, the best first. Unused places get the target -1. */
static inline void ps_best_finish(PsBest *best) {
  qsort(best->links, (size_t)best->count, sizeof(PsLink), ps_links_by_score);
  for (int k = best->count; k < best->room; k++) best->links[k] = (PsLink){-1, -INFINITY};
}
