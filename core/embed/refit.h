/* Fitting a later graph in the axes of an earlier fit, so that what was learnt from those axes
 * still holds. This goes beyond the paper.
 *
 * An embedding is only known up to a rotation. The new one is turned by the rotation that brings
 * the shared vertices closest to their earlier places (orthogonal Procrustes).
 *
 * Features are only rough eigenvectors, so two fits differ by more than a rotation. Their solver
 * therefore starts from the earlier messages. Each vertex then keeps its earlier message, except
 * for a share that grows with the change in the edges around it. So an unchanged graph gets the
 * same features again, and a wholly changed one gets a new fit. */
#pragma once

#include "embed/embedding.h"
#include "linalg/wide.h"

/* The earlier fit, which is borrowed. It is directed or two-mode if the later graph is. */
typedef struct {
  const PsGraph *graph; /* its edges count as unknown if it has none */
  /* For each vertex of the later graph, that of the earlier, or -1. The others ascend. */
  const int32_t *vertex_of;
  /* For each vertex of the earlier graph, its row in the matrices below. */
  const int32_t *places;
  int dim;
  const double *values;
  const double *positions[2]; /* x, and y if it is directed */
  const double *messages[2];  /* likewise, for features */
} PsEarlierFit;

typedef struct {
  PsEarlierFit earlier;
  int32_t vertices; /* of the later graph */
  float *renewal;   /* for each row: the share of its message that is replaced */
  double mean_renewal;
  int64_t common_edges;
} PsRefit;

/* Compares the two graphs. Clear the refit, whatever the status. */
PsStatus ps_refit_init(const PsContext *context, PsEarlierFit earlier, const PsGraph *graph,
                       PsRefit *refit);
void ps_refit_clear(PsRefit *refit);

/* Makes guesses at the Laplacian's eigenvectors from the first `dim` columns of the earlier
 * messages. Each has length 1, or is zero. */
PsStatus ps_refit_guess(const PsContext *context, const PsRefit *refit, const PsOperator *laplacian,
                        int dim, PsWide *guesses);

/* Turns new messages to the earlier axes. With `keep`, it mixes them with the earlier messages. */
PsStatus ps_refit_messages(const PsContext *context, const PsRefit *refit, int dim, bool keep,
                           PsWide messages);

/* Turns an embedding to the earlier axes: x = x rotation. It must have the same dimension and
 * signature. The rotation keeps positive and negative columns apart, so the estimate stays. */
PsStatus ps_refit_positions(const PsContext *context, const PsRefit *refit, PsEmbedding *x,
                            double *rotation);

/* Sets each vertex's distance from its earlier position, or NaN if it is new. The unit is the root
 * mean square length of the earlier positions. Returns the root mean square of the distances. */
double ps_refit_movement(const PsContext *context, const PsRefit *refit, const PsEmbedding *x,
                         double *moved);
