/* How large an eigenvalue the randomness of the edges alone can produce.
 *
 * Let v_i be the sum of the variances of the entries in row i. Noise gives a unit vector u an
 * eigenvalue of at most 2 sqrt(sum of u_i^2 v_i). If degrees are even, that is the edge of the
 * semicircle law, where the bulk of the noise eigenvalues ends. If they are not, it is the
 * Bethe-Hessian criterion (Saade, Krzakala and Zdeborova 2014). The level is higher for a vector
 * that lies on rows of high variance. So an eigenvalue that comes only from the random edges of a
 * hub is not taken for signal.
 *
 * These functions need the operator's row sums. */
#pragma once

#include "linalg/compact.h"
#include "linalg/operator.h"
#include "linalg/spectrum.h"

PsBulk ps_noise_bulk(const PsOperator *a);

/* The factor, above 1, by which noise levels are raised because the semicircle law is only
 * asymptotic. */
double ps_noise_allowance(const PsOperator *a);

/* For each pair of the spectrum, the magnitude above which it stands clear of noise. */
void ps_noise_levels(const PsOperator *a, const PsSpectrum *spectrum, double *levels);

/* The same for eigenvectors that are known only on the upper rows of a compact form. Their squared
 * length there is less than 1. The remainder is assumed to lie on rows whose variance is the form's
 * `lower_variance`. */
void ps_noise_levels_compact(const PsOperator *a, const PsCompactForm *form,
                             const PsSpectrum *spectrum, double *levels);

/* Computes `lower_variance`: a weighted mean of the variances of the lower rows. Each row's weight
 * is its own variance, because an eigenvector's squared entries grow in about that proportion. */
double ps_noise_lower_variance(const PsOperator *a, const PsCompactForm *form);
