/* Some units of another collection, such as two of several groups, or a stretch of a series. */
#pragma once

#include "units/units.h"

/* Replaces unit t of a series with the sum over k of taps[t * length + k] times unit t - k. */
typedef struct {
  int length;
  double *taps; /* NULL for no filter */
} PsFilter;

typedef struct {
  const int32_t *chosen; /* the units, in their new order */
  int64_t count;
  PsFilter filter; /* that is applied before they are chosen */
} PsSelection;

/* Borrows the source, whose units must be numbered, and the selection's arrays. NULL without
 * memory. */
PsUnits *ps_selected_units(const PsUnits *source, PsSelection selection);
