/* Judging each dimension by edges that its embedding has not seen.
 *
 * The measure is the AUC: the chance that the estimate scores such an edge above a pair made of two
 * other edges' ends. Those pairs have the same degrees as the edges, so an embedding earns nothing
 * by knowing the hubs. */
#pragma once

#include "graph/edges.h"

typedef struct {
  int dim;
  double auc;
} PsHeldOutChoice;

typedef struct {
  int least;
  int most;
  int64_t edges; /* so far */
  /* Sums over them, for each dimension. An edge's wins are the half points that it gets in its
   * comparisons, and its gain is what those exceed the least dimension's. */
  int64_t *wins;
  int64_t *squared_gains;
} PsValidation;

/* For the dimensions from `least` to `most`. After success, ps_validation_finish must follow. */
PsStatus ps_validation_init(PsValidation *validation, int least, int most);

/* Writes the rows of the eigenvectors at the two ends of edge k, one after the other. It may write
 * up to a panel's width more. Threads call it at once. */
typedef void (*PsReadEnds)(const void *source, const PsEdges *edges, int64_t k, float *ends);

/* Enters some edges, which are in random order. `values` are the eigenvalues. */
PsStatus ps_validation_add(const PsContext *context, PsValidation *validation, const double *values,
                           const PsEdges *edges, PsReadEnds read, const void *source);

/* The dimension with the best AUC. It is the least unless another is better by more than chance. */
PsHeldOutChoice ps_validation_finish(PsValidation *validation);
