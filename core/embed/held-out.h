/* Choosing a dimension by cross-validation on edges.
 *
 * Some edges are held out, and the rest of the graph is embedded. Each dimension is judged by its
 * AUC: the chance that it scores a held-out edge above a pair made of two held-out edges' ends.
 * Such pairs have the same degrees as the edges, so an embedding earns nothing by knowing the hubs.
 */
#pragma once

#include "linalg/operator.h"
#include "linalg/spectrum.h"

typedef struct {
  int dim;
  double auc;
} PsHeldOutChoice;

/* The dimension with the best AUC, from `least` up to all the `wanted` pairs. It is `least` unless
 * another is better by more than chance. Costs about one rough embedding of `a`, or several if that
 * is small. The operator must have been surveyed. */
PsStatus ps_held_out_choose(const PsContext *context, PsOperator *a, PsWanted wanted, int least,
                            uint64_t seed, PsHeldOutChoice *choice);

/* The same from `count` eigenpairs of the whole of `a`, with no further solution. An eigenvector's
 * entry is the sum of its neighbours' over the eigenvalue, so an edge is left out by taking its
 * term from the sums at its two ends. That is accurate where the square of the eigenvalue is far
 * above most degrees. */
PsStatus ps_left_out_choose(const PsContext *context, PsOperator *a, PsPanels vectors,
                            const double *values, int count, int least, uint64_t seed,
                            PsHeldOutChoice *choice);
