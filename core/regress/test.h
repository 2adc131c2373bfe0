/* The anchored test (compare/anchored.h) for a linear model of whole graphs, and the same test of
 * each edge. */
#pragma once

#include "compare/anchored.h"
#include "regress/model.h"

/* What is found of each pair of vertices (regress/edge-weights.h). */
typedef struct {
  PsMeasures measures; /* with each pair's score */
  double *adjusted;    /* its p-value, adjusted for the family of all pairs */
  double *levels;      /* its adjusted means: a number for each level of the model */
} PsEdgeEffects;

typedef struct {
  const PsUnits *units;
  int replicates;
  uint64_t seed;
  bool weighs;  /* noisy subjects get less weight */
  bool decides; /* the edges will be components of a verdict */
} PsEdgeStudy;

/* The model must be one that can be tested. Clear the effects, whatever the status. */
PsStatus ps_test_edges(const PsContext *context, PsEdgeStudy study, const PsLinearModel *model,
                       PsEdgeEffects *effects);
void ps_edge_effects_clear(PsEdgeEffects *effects);

/* Whether the predictors explain a good part of all the scatter, and beyond doubt.
 *
 * The subjects' weights come from their scatter about the null model, which includes the effect. A
 * large effect then distorts them: within each group they favour the subjects who are most like the
 * other. That makes the effect seem smaller, so it is better measured without weights. */
PsStatus ps_effect_is_large(const PsContext *context, const PsStudy *study,
                            const PsLinearModel *model, bool *large);

/* The model must be one that can be tested, and the verdict must have been initialised. With a
 * single predictor it also gets the effect size of one step and, if the study counts ties, their
 * changes. `edges` may be NULL. Otherwise it has the study's replicates and seed, and was made to
 * decide. */
PsStatus ps_test_regression(const PsContext *context, const PsStudy *study,
                            const PsLinearModel *model, bool weighs, const PsEdgeEffects *edges,
                            PsVerdict *verdict);
