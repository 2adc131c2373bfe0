/* Tests of P1 = P2, behind one call. */
#pragma once

#include "compare/verdict.h"
#include "units/history.h"

/* Tests two graphs on the same vertices. What the options leave open is chosen on the pooled graph.
 * Clear `verdict` afterwards, whatever the status. */
PsStatus ps_test(const PsContext *context, const PsGraph graphs[2], const PsTestOptions *options,
                 PsVerdict *verdict);

/* The anchored test on two graphs' events, which exchanges the assignment's units. */
PsStatus ps_test_events(const PsContext *context, const PsHistory *history,
                        const PsAssignment *assignment, const PsTestOptions *options,
                        PsVerdict *verdict);

/* Embeds the pooled graph, and places each graph's vertices in that basis by the predictive step.
 */
PsStatus ps_embed_together(const PsContext *context, const PsGraph graphs[2],
                           const PsEmbedOptions *options, PsEmbedding *first, PsEmbedding *second);
