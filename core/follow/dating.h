/* Where in a window a row's shift happened, and whether one period alone made it. Both look at the
 * row's place in each step, along the shift of the last contrast. */
#pragma once

#include "follow/contrast.h"

/* The cut at which a step function fits those places best, with `least` steps on each side. Where
 * most ties last, the place trails behind a move, so the ties that are new decide. */
int ps_date_shift(PsContraster *self, PsRowTimeline line, PsSteps window, int least);

/* The step without which less than half of the shift is left, or -1. */
int ps_find_odd_step(PsContraster *self, PsRowTimeline line, PsSteps window);
