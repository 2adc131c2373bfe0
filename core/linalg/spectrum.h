/* Some eigenpairs of a matrix, and the rule that says which ones are meant. */
#pragma once

#include "base/base.h"

/* In place of a number of positive eigenvalues: take those largest in magnitude. */
enum { PS_BY_MAGNITUDE = -1 };

/* `count` eigenvalues: the `positive` largest and the rest from the smallest up. */
typedef struct {
  int count;
  int positive;
} PsWanted;

typedef struct {
  int64_t rows;
  int count;
  double *values;  /* by falling magnitude, the positive one first in a tie */
  double *vectors; /* rows x count */
  bool *rough;     /* which pairs the stopping rule left unconverged, as noise */
  double residual; /* the largest, relative to its eigenvalue; 0 from the dense method */
  bool single;     /* the vectors were computed in single precision */
} PsSpectrum;

PsStatus ps_spectrum_init(PsSpectrum *spectrum, int64_t rows, int count);
void ps_spectrum_clear(PsSpectrum *spectrum);

/* Lists in `chosen`, by falling magnitude, the wanted ones of `order` ascending values. Returns how
 * many of them come from the upper end. */
int ps_spectrum_choose(const double *values, int order, PsWanted wanted, int *chosen);

/* Sets to zero the values that are rounding error beside the largest. */
void ps_spectrum_snap(PsSpectrum *spectrum);

/* Drops all pairs but the wanted ones. */
PsStatus ps_spectrum_keep(PsSpectrum *spectrum, PsWanted wanted);

/* `wanted` with more pairs, `count` in all, from the ends that it uses. */
PsWanted ps_wanted_widen(PsWanted wanted, int count);
