/* Groups of graphs: the anchored test with whole graphs as its units, for all the groups together
 * and for each pair of them. */
#pragma once

#include "compare/anchored.h"

typedef struct {
  int groups[2];
  double p_value;
  double adjusted; /* for the family of all pairs, by Holm's method */
  double least_p;
  PsEffect effect;
  PsTieChange *ties; /* NULL if the study has none */
} PsGroupPair;

typedef struct {
  /* Of more than two groups, its effect size is the root mean square of the pairs'. */
  PsVerdict verdict;
  int pair_count;
  PsGroupPair *pairs;
} PsComparison;

/* Clear the comparison, whatever the status. */
PsStatus ps_compare_groups(const PsContext *context, const PsStudy *study, const PsDesign *design,
                           PsComparison *comparison);
void ps_comparison_clear(PsComparison *comparison);
