/* The block of vectors that the eigensolver starts from. */
#pragma once

#include "linalg/compact.h"
#include "linalg/operator.h"

/* All zero for plain random vectors. */
typedef struct {
  /* Guesses at eigenvectors, as the columns of a matrix stored by rows. May be NULL. */
  const double *guesses;
  int columns;
  /* If not NULL, the guesses have only the rows of A[S,S], and are zero elsewhere. */
  const PsSubsample *support;
  /* Whether to add to every guess a random vector of half its length. The guesses may be orthogonal
   * to an eigenvector, as when the subsample misses a clique. Without the random part, the solver
   * would then seem to converge without finding that eigenvector. */
  bool perturbed;
} PsStart;

/* Fills the block with the guesses, as far as they go, and with random vectors. The operator must
 * have been surveyed. */
PsStatus ps_start_fill(const PsContext *context, const PsOperator *a, PsStart start, uint64_t seed,
                       PsPanels block);

/* Fills a block in compact form with vectors that are random on the upper rows, and zero below. */
void ps_start_fill_compact(const PsContext *context, const PsOperator *a, const PsCompactForm *form,
                           uint64_t seed, PsPanels block);
