/* Events as a collection of units. Products do not expand an event into its pairs. If S_e is the
 * sum of the rows of X over the members of event e, member i gets the term S_e - X_i. So the cost
 * is linear in the number of members. */
#pragma once

#include "units/history.h"
#include "units/units.h"

/* If the design flips signs by coins (see exchange.h), a unit is its events in the first graph
 * minus those in the second. Borrows the history. NULL without memory. */
PsUnits *ps_event_units(const PsContext *context, const PsHistory *history,
                        const PsAssignment *assignment);
