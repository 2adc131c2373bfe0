/* A block Krylov space of a graph: block Lanczos with partial reorthogonalisation (Simon 1984)
 * and thick restarts (Wu and Simon 2000). It keeps
 *
 *     A V = V T + W B E',    [V W] orthonormal,
 *
 * where W is the block to multiply next and E picks the last block of V. The eigenpairs of T give
 * Ritz pairs of A, and B gives their residuals at no cost. When to stop is the caller's business.
 */
#pragma once

#include "base/random.h"
#include "linalg/product.h"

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
  /* Set by ps_lanczos_solve, in ascending order: */
  double *values;
  double *residuals;
  double *coordinates; /* row k holds Ritz vector k in terms of V */
} PsLanczos;

/* Makes room for `capacity` panels and starts from the `columns` columns of the row-major `start`,
 * filled up to a block with random vectors. `start` may be NULL. */
PsStatus ps_lanczos_init(PsLanczos *lanczos, const PsContext *context, const PsGraph *graph,
                         int block, int capacity, uint64_t seed, const double *start, int columns);
void ps_lanczos_clear(PsLanczos *lanczos);

static inline int ps_lanczos_order(const PsLanczos *lanczos) { return lanczos->size * PS_PANEL; }

/* The panels of room that the next step needs. */
static inline int ps_lanczos_room(const PsLanczos *lanczos) {
  return lanczos->size + 2 * lanczos->block;
}

/* One product: W joins V. It must be followed by ps_lanczos_advance before the next, and before
 * residuals or a restart are asked for; a last step that needs neither saves that half. */
PsStatus ps_lanczos_multiply(PsLanczos *lanczos);

/* Orthonormalises the last product into the next W. */
PsStatus ps_lanczos_advance(PsLanczos *lanczos);

/* Computes the Ritz values, and their residuals. */
PsStatus ps_lanczos_solve(PsLanczos *lanczos);

/* Shrinks V to the `count` (a multiple of 4) Ritz vectors in `chosen`. */
PsStatus ps_lanczos_restart(PsLanczos *lanczos, const int *chosen, int count);

/* Writes the Ritz vectors in `chosen` as the columns of a row-major matrix. */
PsStatus ps_lanczos_vectors(const PsLanczos *lanczos, const int *chosen, int count,
                            double *vectors);
