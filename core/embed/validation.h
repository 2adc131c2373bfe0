/* Scores each dimension on edges that its embedding has not seen.
 *
 * The score is the AUC: the chance that the estimate ranks such an edge above a control pair. A
 * control pair joins the ends of two other edges. So the controls have the same distribution of
 * degrees as the edges, and an embedding gains nothing merely by ranking hubs high. */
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
  /* Sums over those edges, for each dimension. An edge's wins are 2 for each control pair that it
   * outscores, and 1 for each tie. Its gain is its wins minus its wins at the dimension `least`. */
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

/* Returns the dimension with the best AUC among those that beat `least` by more than chance, or
 * else `least`. Frees the validation's sums. */
PsHeldOutChoice ps_validation_finish(PsValidation *validation);
