/* How large an eigenvalue the randomness of the edges can make by itself.
 *
 * With v_i the variance in row i, a unit vector u gets at most 2 sqrt(sum of u_i^2 v_i) from noise.
 * Where degrees are even, that is the edge of the semicircle law: the end of the bulk of noise
 * eigenvalues. Where they are not, it is the Bethe-Hessian criterion (Saade, Krzakala and Zdeborova
 * 2014). It is local to u, so it also discounts what a hub makes of its own noise.
 *
 * The functions need the operator's row sums. */
#pragma once

#include "linalg/compact.h"
#include "linalg/operator.h"
#include "linalg/spectrum.h"

PsBulk ps_noise_bulk(const PsOperator *a);

/* The factor, above 1, by which the levels allow for a graph being finite. */
double ps_noise_allowance(const PsOperator *a);

/* For each pair of the spectrum, the magnitude above which it stands clear of noise. */
void ps_noise_levels(const PsOperator *a, const PsSpectrum *spectrum, double *levels);

/* The same for a spectrum on the upper rows of a compact form. What a vector lacks of its unit
 * length there is taken to lie on rows of the form's `lower_variance`. */
void ps_noise_levels_compact(const PsOperator *a, const PsCompactForm *form,
                             const PsSpectrum *spectrum, double *levels);

/* That variance: the mean over the lower rows, each weighted by its own, as eigenvectors are. */
double ps_noise_lower_variance(const PsOperator *a, const PsCompactForm *form);
