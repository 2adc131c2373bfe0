/* Sudden shifts and odd periods, found by the lengths of the steps.
 *
 * A squared step is a sum of many small terms, so its logarithm is nearly normal however long edges
 * last. It is taken relative to the noise of its periods, and without its few heaviest edges
 * (edge-noise.h). It is then judged against the steps nearby (outliers.h). So is each period's
 * distance from the mean of its two neighbours. Where the series comes back at once, that distance
 * tests an odd period. Otherwise the step tests a shift. Events that are too many for that, or have
 * too few periods around them, are found if they are blatant (blatant.h). */
#pragma once

#include "series/path.h"

/* Each array has an element for each period. A p-value is adjusted for all the periods, and is 1
 * where the period is no candidate. */
typedef struct {
  double *shift_p, *odd_p;
  double *excess; /* of the squared step, over the usual one */
  bool uneven;    /* so many steps stand out that their logarithms are not normal */
} PsSudden;

/* The events whose p-values reach the two levels are not among those that others are judged
 * against. */
PsStatus ps_sudden_find(const PsPath *path, double shift_level, double odd_level, PsSudden *sudden);
