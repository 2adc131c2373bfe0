/* A division that some periods propose, and how it fits each period of the series. */
#pragma once

#include "follow/pooling.h"

typedef struct {
  int first, end; /* the periods that proposed it */
  int parent;     /* a proposal that already covers those, or -1 */
  PsLabels labels;
  double resolution; /* at which a search would fit the model of its groups; 0 if none would */
  double *gains;     /* in each period: the log-likelihood, less that of no groups */
} PsProposal;

/* Sets all but the periods and the parent. If a quick search finds nothing that the parent's
 * division lacks, that one is taken over. `parent` may be NULL. Clear the proposal, whatever the
 * status. */
PsStatus ps_make_proposal(const PsContext *context, PsProposer proposer, const PsProposal *parent,
                          PsProposal *proposal);
void ps_proposal_clear(PsProposal *proposal);
