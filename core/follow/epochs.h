/* Epochs: runs of periods that one division describes.
 *
 * Divisions are proposed by windows of the series: the whole, its halves, their halves, and so on.
 * Each is scored in every period (census.h). Viterbi's algorithm then chooses one for each period.
 * A switch costs the description of how the two divisions differ, which is about what a division
 * can gain by fitting noise. The epochs that result, and runs within them that fit badly
 * (episodes.h), propose further divisions. */
#pragma once

#include "follow/proposals.h"

enum { PS_MOST_PROPOSALS = 64 };

typedef struct {
  PsProposal proposals[PS_MOST_PROPOSALS];
  int count;
  int *chosen; /* the proposal of each period */
} PsEpochs;

/* Clear the epochs, whatever the status. */
PsStatus ps_find_epochs(const PsContext *context, PsProposer proposer, PsEpochs *epochs);
void ps_epochs_clear(PsEpochs *epochs);
