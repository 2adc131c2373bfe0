/* A basis that does not favour the noisier graphs.
 *
 * A basis that is fitted on the plain sum of the graphs follows their noise too, and most that of
 * the noisiest. In it, a group that only scatters more seems to have another mean. A sum that is
 * weighted by 1 over each graph's variance is uncorrelated with every contrast, and has no such
 * bias. The variances are measured along random directions, which no graph can favour. */
#pragma once

#include "compare/anchored.h"
#include "regress/model.h"
#include "units/graph-units.h"

/* Whether the graphs' scatter clearly goes with the model's predictors. */
PsStatus ps_graphs_scatter_differs(const PsContext *context, const PsStudy *study,
                                   const PsLinearModel *model, bool *differs);

/* `graphs` are the study's units, and `options` are those that gave its basis. The new one has the
 * same dimension. Clear it, whatever the status. */
PsStatus ps_fair_basis(const PsContext *context, const PsStudy *study, const PsPlacedGraph *graphs,
                       PsEmbedOptions options, const PsLinearModel *model, PsBasis *basis);
