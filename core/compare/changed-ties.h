/* Which groups of vertices gained or lost ties with which. */
#pragma once

#include "units/exchange.h"
#include "units/units.h"

/* A cell of the groups' table (units/ties.h). */
typedef struct {
  /* Its ties in the first and the second sample. If units are shuffled, these are means per unit;
   * otherwise they are totals. */
  double ties[2];
  double score;    /* the squared difference, over its mean under the null */
  double adjusted; /* its p-value, adjusted for the family of all cells */
} PsTieChange;

/* For a single contrast. Sets `changes` to a new array with one for each cell; free it, whatever
 * the status. `ties` are tested, and `counted` give the amounts. The two are the same, unless a
 * filter has taken from each period what the earlier ones predict. */
PsStatus ps_changed_ties(const PsContext *context, const PsUnits *ties, const PsUnits *counted,
                         const PsExchange *exchange, int replicates, PsTieChange **changes);
