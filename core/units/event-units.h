/* Events as a collection of units. No pair is ever formed: with S_e the sum of the rows of X over
 * the members of event e, member i gets the term S_e - X_i. So the cost is linear in the members.
 */
#pragma once

#include "units/history.h"
#include "units/units.h"

/* Where the design tosses coins, a unit is its events in the first graph less those in the second.
 * Borrows the history. NULL without memory. */
PsUnits *ps_event_units(const PsContext *context, const PsHistory *history,
                        const PsAssignment *assignment);
