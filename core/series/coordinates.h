/* Coordinates for the periods of a series, with the distances of their positions Y_t (gram.h).
 *
 * A short series gets its principal coordinates, which are exact. They would cost time quadratic in
 * the length of a long one. That gets the Y_t themselves if they have at most about 8,000 numbers.
 * Otherwise the numbers are added into so many sums with random signs (the count sketch: Charikar,
 * Chen and Farach-Colton 2002). That keeps inner products on average, and squared distances to
 * about 2 %. */
#pragma once

#include "compare/anchored.h"

/* The coordinates have the mean 0. Their scale is that on which the mean of the Y_t has norm 1,
 * unless it cancels (reference-size.h). */
typedef struct {
  int width;
  double *x;    /* a row for each period */
  double scale; /* the squared norm of that mean, on the scale of the Y_t */
} PsCoordinates;

/* Also sets `steps`, each period's exact distance from the one before. Free `coordinates->x`,
 * whatever the status. */
PsStatus ps_coordinates_find(const PsContext *context, const PsStudy *study,
                             PsCoordinates *coordinates, double *steps);

/* Writes a row's positions in every unit, as `dim` numbers for each. Only those of units `first` to
 * `end` are set, and they start at `out`. */
void ps_spread_terms(const PsTerms *terms, double gain, int dim, int first, int end, double *out);
