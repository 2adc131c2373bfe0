/* The replicates of the anchored test: what each measures of Z = sum_u (s_u - m) A_u X. */
#pragma once

#include "units/basis.h"
#include "units/exchange.h"

/* The three statistics that are tested, and what the effect size needs besides. The ALONG measures
 * are inner products with the observed Z, and like the overlap are set for a single contrast. */
enum {
  PS_COMMUNITIES,
  PS_DIFFUSE,
  PS_LOCAL,
  PS_COMPONENTS,
  PS_WHOLE = PS_COMPONENTS, /* |Z|^2, with the rows times their gains */
  PS_ALONG_COMMUNITIES,
  PS_ALONG_WHOLE,
  PS_OVERLAP, /* see ps_exchange_overlaps */
  PS_MEASURES,
};

typedef struct {
  double *values; /* a row of PS_MEASURES for what was observed, and one for each replicate */
  double *scores; /* of each row: |Z_i|^2 over its mean in the replicates */
  double pooled;  /* the squared norm of the sum of all units, with the rows times their gains */
} PsMeasures;

/* The basis may have no matrix, if the units need none. Costs O(d) for each term and O(d^2) for
 * each row, in each replicate and contrast. Clear the measures, whatever the status. */
PsStatus ps_measure(const PsContext *context, const PsUnits *units, const PsBasis *basis,
                    const PsExchange *exchange, int replicates, PsMeasures *measures);
void ps_measures_clear(PsMeasures *measures);
