/* Lasting numbers for the groups of the epochs. */
#pragma once

#include "follow/epochs.h"

/* Relabels the proposals that were chosen, and sets `groups` to the count of numbers. A group takes
 * the number of the earlier group that is most like it. That may be one which had vanished, so two
 * groups that merge and part again get their old numbers back. */
PsStatus ps_number_epochs(PsPeriods periods, PsEpochs *epochs, int32_t *groups);
