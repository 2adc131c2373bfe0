/* Odd periods and shifts that are plain from their steps alone.
 *
 * The usual search (sudden.h) needs many undisturbed periods, so it fails in a short series and in
 * one crowded with events. Here a step is long if its square is twice that of the shortest steps on
 * both sides. One long step is a shift, and two that come back are an odd period. Each is judged
 * against the steps that are left (outliers.h). A series with a rhythm is not searched. */
#pragma once

#include "series/outliers.h"
#include "series/path.h"

enum { PS_FEWEST_FOR_ODD = 7 }; /* periods: an odd one takes two steps, and four must be left */

/* The step into each period. */
typedef struct {
  PsStatistic statistic; /* the logarithm of its square over the noise */
  const double *changed; /* see PsEdgeNoise */
  const double *allowed; /* what thinning takes off that logarithm */
  int tested;
} PsSteps;

/* The p-value of a step or a detour against the `usable` ones, adjusted for all that are tested. If
 * `thinned`, it is first shortened by what thinning may explain. The others never are. */
double ps_length_p(PsSteps steps, const bool *usable, int period, bool thinned);

/* Sets each period's event, and the p-values of those that have one. `levels` has an element for
 * each kind. An event that thinning explains is kept, with a p-value above its level. */
PsStatus ps_blatant_find(const PsPath *path, PsSteps steps, const double *levels, PsEvent *events,
                         double *p_values);
