/* How large an eigenvalue the randomness of the edges can make by itself.
 *
 * With v_i the variance in row i, a unit vector u gets at most 2 sqrt(sum of u_i^2 v_i) from noise:
 * the edge of the semicircle law where degrees are even, and the Bethe-Hessian criterion (Saade,
 * Krzakala and Zdeborova 2014) where they are not. Being local to u, it also sees through the
 * eigenvalues that a hub, or a small dense block, makes of its own noise. */
#pragma once

#include "graph/graph.h"
#include "linalg/spectrum.h"

/* The least and the most that the edge of the noise bulk can be, over all vectors. */
typedef struct {
  double low;
  double high;
} PsBulk;

PsBulk ps_noise_bulk(const PsGraph *graph);

/* For each pair of the spectrum, the magnitude above which it stands clear of noise. */
void ps_noise_levels(const PsGraph *graph, const PsSpectrum *spectrum, double *levels);

/* Pairs in a row that must be noise before the search for signal ends. */
enum { PS_NOISE_RUN = 3 };

/* The pairs up to the last clear one before such a run; 0 if there is none. */
int ps_noise_signal_count(const double *values, const double *levels, int count);
