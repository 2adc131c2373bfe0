/* Block Lanczos, with partial reorthogonalisation (Simon 1984) and thick restarts (Wu and Simon
 * 2000), in single or double precision. It builds a basis V of a block Krylov space, and keeps
 *
 *     A V = V T + W B E',    [V W] orthonormal,
 *
 * where W is the block to multiply next, and E picks the last block of V. The eigenpairs of the
 * small matrix T give the Ritz pairs of A: the best estimates of its eigenpairs within V. W B gives
 * their residuals at no further cost. When to stop is the caller's business. */
#pragma once

#include "linalg/compact.h"
#include "linalg/ritz.h"
#include "linalg/start.h"

typedef struct {
  const PsContext *context;
  PsOperator *a;
  const PsCompactForm *form; /* if not NULL, the matrix that stands in for `a` */
  PsRandom random;
  PsPanels basis; /* V, then W, then free room */
  int block;      /* panels in W */
  int size;       /* panels in V */
  int coupled;    /* panels at the end of V that are not orthogonal to A W */
  int steps;      /* products so far */
  bool raw; /* W has had the recurrence subtracted; the next step or restart orthonormalises it */
  double scale; /* a lower bound on the norm of A */

  double allowed_loss; /* of orthogonality; 0 asks for full precision. The caller may change it. */
  double losses[2];    /* bounds on that loss, in the last block of V and in W */
  double growth;       /* of the loss in the last step */

  double *projection; /* T: its upper triangle, with a row for each column of the basis */
  double *coupling;   /* B */
  double *overlaps;   /* of W with some panels of V */
  double *gram;       /* W'W, and room for three more matrices of its size */

  /* Set by ps_lanczos_solve, in ascending order of the values: */
  const double *values;
  double *residuals;
  PsRitz ritz; /* the Ritz vectors in terms of V */
} PsLanczos;

/* The dimensions of a basis. */
typedef struct {
  PsPrecision precision;
  int block;                 /* panels multiplied in a step */
  int capacity;              /* panels in all */
  int certain;               /* panels that are sure to be used */
  const PsCompactForm *form; /* of its vectors; NULL for plain ones */
} PsBasisPlan;

/* Borrows the context and the operator, which must have been surveyed. Clear `lanczos` afterwards,
 * whatever the status. */
PsStatus ps_lanczos_init(PsLanczos *lanczos, const PsContext *context, PsOperator *a,
                         PsBasisPlan plan, PsStart start, uint64_t seed);
void ps_lanczos_clear(PsLanczos *lanczos);

/* The columns of V, which is the order of T. */
static inline int ps_lanczos_order(const PsLanczos *lanczos) {
  return lanczos->size * ps_panel_width(lanczos->basis.precision);
}

static inline int ps_lanczos_block_width(const PsLanczos *lanczos) {
  return lanczos->block * ps_panel_width(lanczos->basis.precision);
}

/* The panels of capacity that the next step needs. */
static inline int ps_lanczos_room(const PsLanczos *lanczos) {
  return lanczos->size + 2 * lanczos->block;
}

/* One product: W joins V, and the part of A W outside V is the next W. */
PsStatus ps_lanczos_step(PsLanczos *lanczos);

/* Computes the Ritz values, and their residuals. It must follow a step. */
PsStatus ps_lanczos_solve(PsLanczos *lanczos);

/* Shrinks V to the Ritz vectors in `chosen`. Their `count` must fill whole panels. */
PsStatus ps_lanczos_restart(PsLanczos *lanczos, const int *chosen, int count);

/* Writes the Ritz vectors in `chosen` as the columns of a matrix stored by rows. In compact form,
 * only their upper rows are written. With `consume`, the basis is released as the matrix fills,
 * which saves memory. Only ps_lanczos_clear may then follow. */
PsStatus ps_lanczos_vectors(const PsLanczos *lanczos, const int *chosen, int count, bool consume,
                            double *vectors);
