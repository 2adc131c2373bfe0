/* What the replicates need to know beforehand of each row, from one pass over the units. */
#pragma once

#include "compare/measures.h"

typedef struct {
  const PsProducts *products;
  const PsBasis *basis;
  const PsExchange *exchange;
  double *z;        /* rows x width: the observed Z; with several contrasts, that of the last */
  double *expected; /* the mean of |Z_i|^2 under the null; 0 for a row that no exchange alters */
  double *scores;
  double *sizes; /* the squared norm of the row of the sum of all units */
} PsObserved;

/* Clear `observed`, whatever the status. */
PsStatus ps_observe(const PsContext *context, const PsProducts *products, const PsBasis *basis,
                    const PsExchange *exchange, PsObserved *observed);
void ps_observed_clear(PsObserved *observed);

/* For a shuffle, appends a term for each block: the sum of its terms from `first` on. */
void ps_add_block_sums(const PsExchange *exchange, int64_t first, PsTerms *terms);
