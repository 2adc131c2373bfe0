/* The regularised Laplacian embedding: that of L = G A G, where G = (D + tau)^(-1/2) and D holds
 * the rows' strengths. Dividing by the degrees keeps hubs from taking over the dimensions, and tau
 * keeps vertices of low degree from doing so. */
#pragma once

#include "embed/fit.h"

enum { PS_AUTO_TAU = -1 };

typedef struct {
  PsOperator *matrix; /* L, surveyed */
  double tau;
  double *gains; /* the diagonal of G */
} PsLaplacian;

/* Borrows `a`. A negative `tau` stands for `share` times the mean strength. Clear the Laplacian,
 * whatever the status. */
PsStatus ps_laplacian_init(const PsContext *context, PsOperator *a, double tau, double share,
                           PsLaplacian *laplacian);
void ps_laplacian_clear(PsLaplacian *laplacian);

/* The last step in placing new vertices: multiplies each row by the gain that it has in `edges`. */
void ps_laplacian_finish(PsEmbedding *sums, const PsGraph *edges, double tau);
