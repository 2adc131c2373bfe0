/* An index of positions for maximum inner product search. It finds the largest inner products with
 * a vector without computing most of the others.
 *
 * The positions are sorted by falling length and cut into shells. Each shell is about as large as
 * all earlier ones together. By Cauchy-Schwarz, a search can stop at the first shell whose
 * positions are too short. Each shell is split, like a k-d tree, into leaves of nearby positions. A
 * leaf, or a node of 4, 16 or more leaves, is skipped if no point of its bounding box could score
 * high enough. */
#pragma once

#include "links/links.h"

/* A node of level l is a run of 4^l leaves that starts at a multiple of that. */
enum { PS_LEAF = 64, PS_NODE_LEVELS = 6 };

static inline int64_t ps_node_leaves(int level) { return (int64_t)1 << 2 * level; }

typedef struct {
  int64_t first_leaf;
  int64_t leaves;
} PsShell;

typedef struct {
  int64_t dim;
  int64_t count;
  PsLink *targets; /* leaf after leaf; the last leaf may be short */
  double *leaves;  /* for each, its positions with the signs applied, as the columns of a matrix */
  /* For each node, the greatest of each coordinate, then the least, and then the greatest length.
   */
  double *boxes[PS_NODE_LEVELS];
  int shell_count;
  PsShell shells[32];
  double lengths[32]; /* of each shell's longest position */
} PsTargetIndex;

static inline double *ps_node_box(const PsTargetIndex *index, int level, int64_t leaf) {
  return index->boxes[level] + (leaf >> 2 * level) * (2 * index->dim + 1);
}

/* Clear the index, whatever the status. */
PsStatus ps_target_index_init(const PsContext *context, const PsEmbedding *embedding,
                              PsTargets targets, PsTargetIndex *index);
void ps_target_index_clear(PsTargetIndex *index);
