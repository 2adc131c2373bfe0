/* Fitting the blend on edges that are held out.
 *
 * A tenth of the edges is hidden, and the evidence is gathered from the rest. A logistic regression
 * then learns to tell the hidden edges from the other missing pairs of some sources. Each sampled
 * pair weighs as many as it stands for, so the probabilities are calibrated for a graph that lacks
 * a tenth of its edges. A small graph goes through this several times, with other edges hidden. */
#pragma once

#include "analyse/blend.h"

enum { PS_TRIAL_TOP = 10 };

typedef enum { PS_BY_BLEND, PS_BY_ESTIMATE, PS_BY_ADAMIC_ADAR, PS_LINK_RULES } PsLinkRule;

/* How each rule did on sources that the fit did not see. */
typedef struct {
  int64_t sources;
  int rounds;     /* each with other edges hidden; the counts below are over all of them */
  int64_t hidden; /* their hidden edges */
  int64_t found[PS_LINK_RULES]; /* those among their best PS_TRIAL_TOP links */
} PsLinkTrial;

/* `dim` is as for ps_evidence_init. PS_NO_EDGES means that the graph has too few edges, or too few
 * missing ones, to learn from. */
PsStatus ps_blend_fit(const PsContext *context, const PsGraph *graph, PsShape shape, int dim,
                      uint64_t seed, PsLogistic *weights, PsLinkTrial *trial);
