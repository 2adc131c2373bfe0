/* A block Krylov space of a graph: block Lanczos with partial reorthogonalisation (Simon 1984)
 * and thick restarts (Wu and Simon 2000). It keeps
 *
 *     A V = V T + W B E',    [V W] orthonormal,
 *
 * where W is the block to multiply next and E picks the last block of V. The eigenpairs of T give
 * Ritz pairs of A, and B gives their residuals at no cost. When to stop is the caller's business.
 */
#pragma once

#include "product.h"
#include "random.h"

typedef struct {
  const PsContext *context;
  PsProduct product;
  PsRandom random;
  int block;          /* panels multiplied in a step */
  int size;           /* panels in V */
  int coupled;        /* panels at the end of V that A W leans on */
  int steps;          /* products so far */
  double drift;       /* the loss of orthogonality that is allowed; 0 asks for full precision */
  double losses[2];   /* bounds on that loss, in the last block of V and in W */
  double growth;      /* of the loss in the last step */
  double scale;       /* a lower bound on the norm of A */
  PsPanels basis;     /* V, W and free room */
  double *projection; /* T, with a row for each column of the basis */
  double *coupling;   /* B */
  double *work;
  /* Set by ps_krylov_solve, in ascending order: */
  double *values;
  double *residuals;
  double *coordinates; /* row k holds Ritz vector k in terms of V */
} PsKrylov;

/* Makes room for `capacity` panels and starts from the `columns` columns of the row-major `start`,
 * filled up to a block with random vectors. `start` may be NULL. */
PsStatus ps_krylov_init(PsKrylov *krylov, const PsContext *context, const PsGraph *graph, int block,
                        int capacity, uint64_t seed, const double *start, int columns);
void ps_krylov_clear(PsKrylov *krylov);

static inline int ps_krylov_order(const PsKrylov *krylov) { return krylov->size * PS_PANEL; }

/* The panels of room that the next step needs. */
static inline int ps_krylov_room(const PsKrylov *krylov) {
  return krylov->size + 2 * krylov->block;
}

/* One product: W joins V. It must be followed by ps_krylov_advance before the next, and before
 * residuals or a restart are asked for; a last step that needs neither saves that half. */
PsStatus ps_krylov_multiply(PsKrylov *krylov);

/* Orthonormalises the last product into the next W. */
PsStatus ps_krylov_advance(PsKrylov *krylov);

/* Computes the Ritz values, and their residuals. */
PsStatus ps_krylov_solve(PsKrylov *krylov);

/* Shrinks V to the `count` (a multiple of 4) Ritz vectors in `chosen`. */
PsStatus ps_krylov_restart(PsKrylov *krylov, const int *chosen, int count);

/* Writes the Ritz vectors in `chosen` as the columns of a row-major matrix. */
PsStatus ps_krylov_vectors(const PsKrylov *krylov, const int *chosen, int count, double *vectors);
