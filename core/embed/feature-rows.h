/* The steps of features.h that scale rows to length 1. Rows of zeros stay so. Each step gathers a
 * sum over the rows in the same pass. */
#pragma once

#include "embed/embedding.h"
#include "linalg/wide.h"

/* Step 2. It also finds a sign for each column, 1 or -1, that makes the column skew to the positive
 * side. The sign of an eigenvector is arbitrary, and would follow the rounding of the solver. */
PsStatus ps_rows_scale_and_orient(const PsContext *context, PsWide z, float *signs);

/* The end of step 4. It gives the embedding its positions, and sets the centre. The sums are lost:
 * their memory goes back to the system as the positions fill. */
PsStatus ps_rows_scale_and_centre(const PsContext *context, PsWide sums, PsEmbedding *embedding,
                                  double *centre);
