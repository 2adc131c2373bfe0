/* The anchored test, which goes beyond the paper.
 *
 * One basis X is fitted on the sum of all units. No exchange alters it, so a replicate needs no
 * eigenproblem, only Z = sum_u (s_u - m) A_u X with new signs (units/exchange.h). For a pair of
 * graphs that is DX, where D is A1 - A2 with random signs. Three statistics see three kinds of
 * change:
 *
 *     |X'Z|^2                      shifts between communities
 *     |Z|^2                        many vertices, each moving a little
 *     max_i |Z_i|^2 / E|Z_i|^2     a few vertices, moving far
 *
 * They are combined by their smallest p-value, calibrated on the same replicates. */
#pragma once

#include "compare/verdict.h"
#include "units/selection.h"

/* What several tests on the same units share. */
typedef struct {
  const PsUnits *units;
  PsTieGroups *ties; /* begun with the same units; may be NULL */
  const PsBasis *basis;
  int replicates;
  uint64_t seed;
} PsStudy;

/* Tests the selected units, or all if `selection` is NULL. The design refers to the selected units.
 * The verdict must have been initialised. With two groups it also gets the effect size and, if the
 * study counts ties, their changes. */
PsStatus ps_test_anchored(const PsContext *context, const PsStudy *study,
                          const PsSelection *selection, const PsDesign *design, PsVerdict *verdict);
