/* How far rows wander from period to period, beyond the noise of independent pairs.
 *
 * The contrasts take pairs of vertices to be independent. In many real series a vertex's ties come
 * and go together, and every busy vertex then seems to move all the time. That shows in short
 * windows at most dates, whereas real moves touch few vertices or few dates. */
#pragma once

#include "follow/contrast.h"

/* Windows reach PS_LEAST_REACH steps on each side at scale 0, and twice as far at each next. */
enum { PS_LEAST_REACH = 4, PS_MOST_SCALES = 16 };

typedef struct {
  /* The squared shift over its noise in short windows: the mean over the rows, at the median date.
   * It is 1 or a little less if pairs are independent. */
  double dispersion;
  bool dependent; /* whether that is too high for a test */
  /* If so, what the average squared shift has beyond its noise, at each scale; otherwise 0. */
  double excess[PS_MOST_SCALES];
} PsWander;

PsStatus ps_measure_wander(const PsContext *context, const PsTimelines *lines,
                           const PsBearings *directions, PsWander *wander);

/* The steps that a state must last. */
static inline int ps_least_stay(const PsTimelines *lines) {
  return lines->periods.count < 4 ? 1 : 2;
}

/* A row's scales: up to the first whose windows can cover it. */
static inline int ps_scale_count(PsRowTimeline line) {
  int scales = 1;
  while (scales < PS_MOST_SCALES && PS_LEAST_REACH << scales < line.steps) scales++;
  return scales;
}

/* How much noisier a window is than a whole one of its scale, for being cut short. */
static inline double ps_shortness(PsSteps window, int scale) {
  return (PS_LEAST_REACH << scale) *
         (1.0 / (window.cut - window.first) + 1.0 / (window.end - window.cut)) / 2;
}
