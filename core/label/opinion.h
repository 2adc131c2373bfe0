/* An opinion: the scores that one kind of evidence gives to each class, in every trial. */
#pragma once

#include "label/profile.h"
#include "label/trials.h"

typedef enum {
  /* From the known labels: */
  PS_FROM_SPREADING, /* the labels, spread over the graph */
  PS_FROM_MIXING,    /* which classes lie one and two steps away, whether like or not */
  PS_FROM_FEATURES,  /* a regression on each of these blocks of the profile */
  PS_FROM_ARCS,
  PS_FROM_DEGREES,
  PS_FROM_COMPONENTS,
  PS_FROM_SMOOTHED,
  PS_FROM_PROFILE,           /* and on all blocks at once */
  PS_FROM_ATTRIBUTES,        /* a logistic regression on all the encoded attributes */
  PS_FROM_NEARBY_ATTRIBUTES, /* its scores, smoothed over the graph */
  PS_SOURCES
} PsSource;

typedef struct {
  PsSource source;
  float *held; /* as ps_trials_gather gives them */
  /* The scores of all vertices. A regression on the profile leaves them unformed, and has
   * `factors` instead (see ps_profile_add). */
  PsWide scores;
  PsWide factors;
} PsOpinion;

static inline void ps_opinion_clear(PsOpinion *opinion) {
  free(opinion->held);
  opinion->held = NULL;
  ps_wide_clear(&opinion->scores);
  ps_wide_clear(&opinion->factors);
}

/* Sets the held-out scores of an opinion that has its scores. */
static inline PsStatus ps_opinion_hold(const PsTrials *trials, PsOpinion *opinion) {
  return (opinion->held = ps_trials_gather(trials, opinion->scores)) ? PS_OK : PS_NO_MEMORY;
}
