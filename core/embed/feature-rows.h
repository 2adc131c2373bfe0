/* The steps of features.h that scale rows to length 1. Rows of zeros stay zero. In the same pass,
 * each function also computes a sum over the rows, for the signs or for the centre. */
#pragma once

#include "embed/embedding.h"
#include "linalg/wide.h"

/* Step 2. It also finds a sign for each column, 1 or -1, that makes the column skew to the positive
 * side. The sign of an eigenvector is arbitrary, and would follow the rounding of the solver. */
PsStatus ps_rows_scale_and_orient(const PsContext *context, PsWide z, float *signs);

/* The end of step 4. Allocates and fills the embedding's positions, and sets `centre`. `sums` must
 * not be read afterwards, because its memory is released as the positions fill. */
PsStatus ps_rows_scale_and_centre(const PsContext *context, PsWide sums, PsEmbedding *embedding,
                                  double *centre);
