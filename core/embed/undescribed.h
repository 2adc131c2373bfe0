/* Components of the graph that no dimension describes.
 *
 * An exact eigenvector is zero on every component that lacks its eigenvalue. An iterative solver
 * leaves a little error there, which would pass for a position. The mass of a row, or of a
 * component, is the sum of its squared entries in the unit eigenvectors. So a component has a mass
 * of 1 for each eigenvector that it holds. */
#pragma once

#include "embed/embedding.h"

/* Zeroes the rows of the components whose mass is within the solver's error. `residual` is the
 * largest relative residual of the eigenvectors. `masses` has one for each row, and is spoilt. */
PsStatus ps_zero_undescribed(const PsContext *context, const PsOperator *a, double residual,
                             float *masses, PsEmbedding *embedding);
