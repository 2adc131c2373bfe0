/* Positions arranged so that the largest inner products with a vector are found without most of
 * the others.
 *
 * The positions are sorted by falling length and cut in shells, each about as large as all before
 * it. By Cauchy-Schwarz, a search ends at the first shell whose positions are too short. A shell is
 * split, as a k-d tree is, in leaves of nearby positions. A leaf is passed over if no point of its
 * bounding box would do. */
#pragma once

#include "analyse/links.h"

enum { PS_LEAF = 64 };

typedef struct {
  int64_t first_leaf;
  int64_t leaves;
  double length; /* of its longest position */
} PsShell;

typedef struct {
  int64_t dim;
  int64_t count;
  PsLink *targets; /* leaf after leaf, each with its length; the last leaf may be short */
  double *leaves;  /* for each, its positions with the signs applied, as the columns of a matrix */
  /* For each leaf, the greatest of each coordinate and then the least. */
  double *boxes;
  double *lengths; /* for each leaf, of its longest position */
  int shell_count;
  PsShell shells[64];
} PsTargetIndex;

/* Clear the index, whatever the status. */
PsStatus ps_target_index_init(const PsContext *context, const PsEmbedding *embedding,
                              PsTargets targets, PsTargetIndex *index);
void ps_target_index_clear(PsTargetIndex *index);
