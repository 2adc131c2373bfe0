/* Fits the blend on held-out edges.
 *
 * A tenth of the edges is hidden, and the evidence is computed from the rest. For a sample of
 * source vertices, a logistic regression then learns to tell their hidden edges from their
 * non-edges. The non-edges are sampled, and each is weighted by the inverse of its sampling rate.
 * So the probabilities are calibrated for a graph that lacks a tenth of its edges. For a small
 * graph this is repeated, with different edges hidden. */
#pragma once

#include "links/blend.h"

enum { PS_TRIAL_TOP = 10 };

typedef enum { PS_BY_BLEND, PS_BY_ESTIMATE, PS_BY_ADAMIC_ADAR, PS_LINK_RULES } PsLinkRule;

/* How each rule did on sources that the fit did not see. */
typedef struct {
  int64_t sources;
  int rounds;     /* each with other edges hidden; the counts below are over all of them */
  int64_t hidden; /* their hidden edges */
  int64_t found[PS_LINK_RULES]; /* those among their best PS_TRIAL_TOP links */
} PsLinkTrial;

typedef struct {
  /* The graph's edges are borrowed. The weights are its own, and NULL if the blend uses none. */
  PsGraph graph;
  PsEvidence evidence; /* from all the edges */
  PsLogistic regression;
  PsLinkTrial trial;
} PsFittedBlend;

static inline PsBlend ps_blend_of(const PsFittedBlend *fitted) {
  return (PsBlend){&fitted->evidence, &fitted->regression};
}

/* `dim` is that of the ASE, or PS_AUTO_DIM. PS_NO_EDGES means that the graph has too few edges, or
 * too few missing ones, to learn from. Clear the blend, whatever the status. */
PsStatus ps_blend_fit(const PsContext *context, const PsGraph *graph, PsShape shape, int dim,
                      uint64_t seed, PsFittedBlend *fitted);
void ps_fitted_blend_clear(PsFittedBlend *fitted);
