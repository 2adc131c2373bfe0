/* Edges that last from one period to the next.
 *
 * Such edges make neighbouring periods alike, even when the process does not change. A test that
 * shuffles the periods then nearly always reports a change. The remedy is to subtract from each
 * period what the earlier ones predict, and to test the residuals. The prediction is an
 * autoregression. It is fitted to the variogram: the typical squared distance between periods at
 * each lag. A few real changes hardly affect the variogram. */
#pragma once

#include "series/segments.h"

/* Whether most periods are nearer to the next than to the third after them, far beyond chance. A
 * few changes cannot cause that, so it needs no scan. */
bool ps_edges_plainly_last(const PsPath *path);

/* A permutation test of whether, within the stretches between the cuts, neighbouring periods are
 * more alike than other pairs. */
PsStatus ps_edges_last(const PsContext *context, const PsPath *path, const PsCuts *cuts,
                       uint64_t seed, bool *last);

/* The squared distance between two periods over their noise, once any rhythm has been removed. */
double ps_relative_distance(const PsPath *path, int s, int t);

/* Makes the filter that replaces each period with its residual from the autoregression. It is
 * scaled so that a constant series is unchanged. `dim` is that of the basis. The filter is of order
 * 0 where its residuals would not be like independent periods. `memory` is the sum of the
 * autoregression's coefficients in any case. The path needs three periods. */
PsStatus ps_lasting_filter(const PsPath *path, int dim, PsTaps *filter, double *memory);
