/* A cohort of whole graphs: the test of its trend, or of all its groups together and of each pair.
 *
 * Groups of equal size are tested by shuffling alone (compare/anchored.h), unless a difference in
 * their scatter could pass for the effect. Every other cohort is tested by a regression
 * (regress/test.h). */
#pragma once

#include "regress/test.h"
#include "units/graph-units.h"

typedef struct {
  int groups[2];
  double adjusted; /* its p-value for the family of all pairs, by Holm's method */
  /* If the blocks and covariates leave nothing to test, its p-values are 1 and its effect size is
   * NaN. */
  PsVerdict verdict;
} PsGroupPair;

typedef struct {
  /* Of more than two groups, its effect size is the root mean square of the pairs'. */
  PsVerdict verdict;
  int pair_count; /* 0 for a trend or two groups, where the verdict says all */
  PsGroupPair *pairs;
  bool regressed;
  bool scatter_differs;
  PsEdgeEffects edges; /* of all groups together; empty unless they were tested */
} PsComparison;

typedef struct {
  const PsStudy *study;
  const PsPlacedGraph *graphs; /* its units */
  PsEmbedOptions embed;        /* that gave its basis */
  const PsCohort *cohort;
  const PsLinearModel *model; /* of the whole cohort */
  PsEdgeStudy edges;          /* without units if they are not to be tested; `weighs` is ignored */
} PsComparisonPlan;

/* Clear the comparison, whatever the status. */
PsStatus ps_compare_cohort(const PsContext *context, PsComparisonPlan plan,
                           PsComparison *comparison);
void ps_comparison_clear(PsComparison *comparison);
