/* Which groups of vertices gained or lost ties with which. */
#pragma once

#include "compare/measures.h"

/* A cell of the groups' table (units/ties.h). */
typedef struct {
  /* Its ties in the first and the second sample. If units are shuffled, these are means per unit;
   * otherwise they are totals. */
  double ties[2];
  double score;    /* the squared difference, over its mean under the null */
  double adjusted; /* its p-value, adjusted for the family of all cells */
} PsTieChange;

/* Sets `changes` to a new array with each cell's score and p-value. Free it, whatever the
 * status. */
PsStatus ps_ties_of_measures(const PsMeasures *measures, int64_t cells, int replicates,
                             double least_p, PsTieChange **changes);

/* Tests each cell, for a single contrast. Sets `changes` to a new array with an element for each
 * cell; free it, whatever the status. The p-values come from `ties`, and the reported amounts from
 * `counted`. The two differ only for a filtered series (lasting.h), where `counted` is
 * unfiltered. */
PsStatus ps_changed_ties(const PsContext *context, const PsUnits *ties, const PsUnits *counted,
                         const PsExchange *exchange, int replicates, PsTieChange **changes);
