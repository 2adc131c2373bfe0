/* Dense products of wide matrices whose widths differ. BLAS does the work, on pieces that do not
 * depend on the number of threads. */
#pragma once

#include "linalg/wide.h"

/* y += x factors. `factors` has a row for each column of x, and is as wide as y. */
PsStatus ps_wide_add_product(const PsContext *context, PsWide x, const float *factors, PsWide y);

/* cross = x' y. It has a row for each column of x, and is as wide as y. */
PsStatus ps_wide_cross(const PsContext *context, PsWide x, PsWide y, float *cross);

/* Subtracts from each column its mean, and stores the means unless `means` is NULL. */
PsStatus ps_wide_centre(PsWide x, float *means);

/* Scales each row to length 1. Rows of zeros stay so. */
void ps_wide_scale_rows(const PsContext *context, PsWide x);
