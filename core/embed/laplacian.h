/* The regularised Laplacian embedding: that of L = G A G, where G = (D + tau)^(-1/2) and D holds
 * the rows' strengths. Dividing by the degrees keeps hubs from taking over the dimensions, and tau
 * keeps vertices of low degree from doing so (Qin and Rohe 2013). */
#pragma once

#include "embed/fit.h"

enum { PS_AUTO_TAU = -1 };

typedef struct {
  double tau; /* a negative one stands for `share` times the mean strength */
  double share;
  /* NULL, or a label for each vertex. Those with a negative label get a gain of 0, which removes
   * them from L, and do not count in the mean strength. */
  const int32_t *labels;
} PsRegularisation;

/* Fills `gains` with the diagonal of G, from the row sums of `a`. A row of strength 0 gets a gain
 * of 0. It replaces a negative `how->tau` with the value that it used. */
PsStatus ps_laplacian_gains(const PsOperator *a, PsRegularisation *how, double *gains);

typedef struct {
  PsOperator *matrix; /* L, surveyed */
  double tau;
  double *gains; /* the diagonal of G */
} PsLaplacian;

/* Borrows `a`. Clear the Laplacian, whatever the status. */
PsStatus ps_laplacian_init(const PsContext *context, PsOperator *a, PsRegularisation how,
                           PsLaplacian *laplacian);
void ps_laplacian_clear(PsLaplacian *laplacian);

/* The gain that a row of a graph has. */
double ps_laplacian_gain(const PsGraph *graph, int64_t row, double tau);

/* The last step in placing new vertices: multiplies each row by the gain that it has in `edges`. */
void ps_laplacian_finish(PsEmbedding *sums, const PsGraph *edges, double tau);
