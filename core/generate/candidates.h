/* Draws the edges between two sets of vertices by rejection sampling, given one upper bound on all
 * their probabilities.
 *
 * The pairs are numbered. Each becomes a candidate with probability equal to the bound, and the
 * candidates are found by skipping geometric numbers of pairs. A candidate is then kept with its
 * own probability divided by the bound. */
#pragma once

#include "generate/boxes.h"
#include "graph/edges.h"
#include "kernels/kernels.h"

/* The position vectors for one end of the edges: the tails or the heads. The probability of a pair
 * is the inner product of its tail's vector and its head's. Rows are stored box by box, and a
 * vertex's row number is called its slot. */
typedef struct {
  const int32_t *vertices; /* of each slot */
  double *exact;           /* rows of `dim` */
  int16_t *rounded; /* the same as 16-bit fractions of the box's norm, padded to whole vectors */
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
  int unused;         /* variates not yet used; they are at the end of the arrays */
  int64_t candidates; /* looked at so far */
  double skips[PS_VARIATES], coins[PS_VARIATES + PS_SCREEN_STEP];
} PsBlockSampler;

/* Adds the block's edges to `edges`. */
PsStatus ps_block_draw(PsBlockSampler *sampler, const PsBlock *block, PsEdges *edges);
