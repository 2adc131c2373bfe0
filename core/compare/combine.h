/* From the measures of a test's replicates to its verdict. */
#pragma once

#include "compare/verdict.h"

/* Sets the statistic, the components, the vertices' scores and all p-values. `verdict->least_p`
 * must be set. If `edges` is not NULL, its two statistics are components too. They must come from
 * the same exchanges. */
PsStatus ps_combine_measures(const PsMeasures *measures, const PsMeasures *edges,
                             const PsBasis *basis, PsShape shape, int replicates,
                             PsVerdict *verdict);

/* Writes each row's p-value, adjusted for the family of all rows. None is below `least`. */
PsStatus ps_adjust_scores(const PsMeasures *measures, int64_t rows, int replicates, double least,
                          double *adjusted);
