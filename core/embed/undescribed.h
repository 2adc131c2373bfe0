/* Components of the graph that no dimension describes.
 *
 * An exact eigenvector is zero on every component that does not have its eigenvalue. An iterative
 * solver leaves a small error there, which would look like a real position. Such components are
 * recognised by their mass. The mass of a row, or of a component, is the sum of its squared entries
 * in the unit eigenvectors. So each eigenvector that lies in a component adds 1 to its mass. */
#pragma once

#include "embed/embedding.h"

/* Zeroes the rows of the components whose mass is within the solver's error. `residual` is the
 * largest relative residual of the eigenvectors. `masses` has the mass of each row, and is
 * overwritten. */
PsStatus ps_zero_undescribed(const PsContext *context, const PsOperator *a, double residual,
                             float *masses, PsEmbedding *embedding);
