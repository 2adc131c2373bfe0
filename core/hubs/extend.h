/* Extends eigenvectors of the block, which are known on the hubs, to approximate eigenvectors of
 * the whole matrix.
 *
 * The other rows are first predicted as in the paper: x_T = B x_S / value. One pass over the
 * entries within T then adds A[T,T] x_T / value, and corrects the eigenvalues. */
#pragma once

#include "hubs/block.h"

typedef struct {
  int count;
  PsPanels vectors; /* close to orthonormal */
  double *values;   /* of the block, until they are corrected */
  double *overlaps; /* each vector's inner product with its correction A[T,T] x_T / value */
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

/* Writes the orthonormal vectors as the columns of a matrix stored by rows. Column c is the vector
 * of value source[c], times scales[c]. A NULL `source` keeps the order, and NULL `scales` are all
 * 1. The extension's vectors are released as the matrix fills. */
PsStatus ps_extension_export(const PsContext *context, PsExtension *extension, const int *source,
                             const double *scales, double *matrix);
