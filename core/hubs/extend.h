/* From the eigenvectors of the block, on the hubs, to those of the whole matrix.
 *
 * The other rows are first predicted as in the paper, x_T = B x_S / value. One pass over the
 * entries within T then adds A[T,T] x_T / value, and corrects the eigenvalues. */
#pragma once

#include "hubs/block.h"

typedef struct {
  int count;
  PsPanels vectors; /* close to orthonormal */
  double *values;   /* of the block, until they are corrected */
  double *overlaps; /* of each vector with what the entries within T added to it */
  /* Set by ps_extension_orthonormalise: */
  int64_t left;    /* the rows on the first side of a dilation */
  int *order;      /* for each value, the vector that it belongs to */
  double *factors; /* for each side, a row of coordinates for each orthonormal vector */
} PsExtension;

/* Extends the first `count` pairs of `on_hubs`, which has a row for each hub. Clear the extension,
 * whatever the status. */
PsStatus ps_extension_init(PsExtension *extension, const PsContext *context, PsOperator *a,
                           const PsEntryLists *lists, const PsHubBlock *block,
                           const PsSpectrum *on_hubs, int count);
void ps_extension_clear(PsExtension *extension);

/* Predicts the rows that are still zero from their neighbours, one step further at a time. */
PsStatus ps_extension_reach_far_rows(const PsContext *context, const PsEntryLists *lists,
                                     PsExtension *extension);

/* Keeps the first `count` pairs, corrects and sorts their values, and finds the combinations of the
 * vectors that are orthonormal. */
PsStatus ps_extension_orthonormalise(const PsContext *context, PsShape shape, int count,
                                     PsExtension *extension);

/* Writes those combinations as a matrix stored by rows. Column c is that of value source[c], times
 * scales[c]; NULL stands for no change. The vectors are given up as the matrix fills. */
PsStatus ps_extension_export(const PsContext *context, PsExtension *extension, const int *source,
                             const double *scales, double *matrix);
