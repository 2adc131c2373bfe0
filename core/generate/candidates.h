/* Drawing the edges between two sets of vertices, all of whose probabilities lie below one bound.
 *
 * The pairs are numbered, and candidates among them are found by geometric skips, as if each had
 * the bound for its probability. A candidate is kept with its own probability over the bound. */
#pragma once

#include "generate/boxes.h"
#include "graph/edges.h"
#include "kernels/kernels.h"

/* The vectors of one end of the edges. The probability of a pair is the product of its tail's and
 * its head's. Rows are in the order of the boxes, and a vertex's row is called its slot. */
typedef struct {
  const int32_t *vertices; /* of each slot */
  double *exact;           /* rows of `dim` */
  int16_t *rounded; /* the same, in units of their box's norm, and filled up to whole vectors */
} PsEnds;

/* Copies the positions that the boxes were found from, with the columns from `positive` on negated.
 * It borrows the boxes. Clear the ends, whatever the status. */
PsStatus ps_ends_init(PsEnds *ends, const double *positions, int32_t count, int dim, int positive,
                      const PsBoxes *boxes);
void ps_ends_clear(PsEnds *ends);

typedef struct {
  const int32_t *slots;
  int64_t count;
} PsSlots;

typedef struct {
  PsSlots tails;
  PsSlots heads;
  double bound;  /* on the probabilities; above 0, and at most 1 */
  double norms;  /* the norm of the tails' box times that of the heads' */
  bool triangle; /* take only the pairs whose tail has the lesser slot */
} PsBlock;

/* Draws blocks, one after another, from one stream of random numbers. Set the first four members,
 * and zero the others. */
typedef struct {
  const PsEnds *tails;
  const PsEnds *heads;
  PsRandom random;
  int dim;
  int unused;         /* of the variates, which are the last ones */
  int64_t candidates; /* looked at so far */
  double skips[PS_VARIATES], coins[PS_VARIATES + PS_SCREEN_STEP];
} PsBlockSampler;

/* Adds the block's edges to `edges`. */
PsStatus ps_block_draw(PsBlockSampler *sampler, const PsBlock *block, PsEdges *edges);
