/* The components of attributes, smoothed over a graph. Neighbours tend to be alike, so this takes
 * out much of the noise in each vertex's own attributes. */
#pragma once

#include "linalg/smoothing.h"
#include "linalg/wide-dense.h"

/* Makes `smooth`, whose rows have length 1 or are zero. Clear it, whatever the status. */
static inline PsStatus ps_components_smooth(const PsContext *context, const PsSmoother *smoother,
                                            PsWide z, PsWide *smooth) {
  /* A mean over more vertices than REACH is no less noisy, and blurs their differences. */
  enum { REACH = 500, LEAST_STEPS = 3, MOST_STEPS = 6 };
  int steps = (int)fmax(LEAST_STEPS, fmin(MOST_STEPS, ceil(ps_smoother_steps_to(smoother, REACH))));
  const PsSmoothing how = {steps, .restart = 0.1F, .loops = true, .damped = true};
  PS_TRY(ps_progress(context, "smoothing attributes", -1));
  PS_TRY(ps_smooth(context, smoother, z, how, smooth));
  ps_wide_scale_rows(context, *smooth);
  return PS_OK;
}
