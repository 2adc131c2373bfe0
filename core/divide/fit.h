/* Divisions at the scale that a planted partition implies. */
#pragma once

#include "divide/draft.h"

/* Takes the planted partition that fits, if another seed finds much the same. */
PsStatus ps_take_fit(PsSubject *subject, PsDraft *draft);

/* A small, sparse group can hide in larger ones. A fit from a finer start may add it. */
PsStatus ps_add_hidden_groups(PsSubject *subject, PsDraft *draft);

/* Improves the spectral search's communities, and gives them levels, if a planted partition fits.
 */
PsStatus ps_refit(PsSubject *subject, PsDraft *draft);

/* In a sparse graph, local moving fits chance edges, and seeds differ at the groups' fringes. The
 * spectral search averages over those doubts. Takes its answer if that is much the same division.
 */
PsStatus ps_settle_fringes(PsSubject *subject, PsDraft *draft);
