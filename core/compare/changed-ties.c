#include "compare/changed-ties.h"

#include "compare/measures.h"
#include "compare/replicates.h"

#include <stdlib.h>

typedef struct {
  const PsProducts *products;
  const PsExchange *exchange;
  PsTieChange *changes;
} Job;

static void count_cell(const void *data, int64_t cell, PsTerms *terms, double *sum) {
  const Job *job = data;
  const PsDesign *design = &job->exchange->design;
  double *ties = job->changes[cell].ties;
  if (ps_design_tosses_coins(design)) {
    ps_terms_sum(terms, sum);
    double difference = sum[0];
    terms->count = 0;
    ps_gather(job->products, cell, (PsRequest){.pooled = true}, terms);
    ps_terms_sum(terms, sum);
    ties[0] = (sum[0] + difference) / 2;
    ties[1] = (sum[0] - difference) / 2;
    return;
  }
  /* Each unit is weighted as it is in the contrast. So the units of a block that has only one group
   * get no weight. */
  for (const PsTerm *term = terms->terms; term < terms->terms + terms->count; term++)
    ties[design->group[term->unit]] += term->weight * term->row[0] * 2 *
                                       fabs(ps_exchange_observed(job->exchange, term->unit, 0)) /
                                       job->exchange->spread;
}

PsStatus ps_changed_ties(const PsContext *context, const PsUnits *ties, const PsUnits *counted,
                         const PsExchange *exchange, int replicates, PsTieChange **changes) {
  const PsBasis scalar = {1, PS_DOUBLE_PANEL};
  int64_t cells = ps_units_rows(ties);
  if (!(*changes = ps_alloc_zero(cells, sizeof(PsTieChange)))) return PS_NO_MEMORY;
  double least = ps_exchange_least_p(exchange);
  PsMeasures measures;
  PsProducts products = {0};
  PsRanks largest = {0};
  PsStatus status = ps_measure(context, ties, &scalar, exchange, replicates, &measures);
  if (status == PS_OK)
    status =
        ps_ranks_init(&largest, measures.values + PS_MEASURES + PS_LOCAL, replicates, PS_MEASURES);
  for (int64_t cell = 0; status == PS_OK && cell < cells; cell++) {
    (*changes)[cell].score = measures.scores[cell];
    (*changes)[cell].adjusted = fmax(least, ps_ranks_p_value(&largest, measures.scores[cell]));
  }
  if (status == PS_OK) status = ps_products_init(context, counted, NULL, scalar.width, &products);
  if (status == PS_OK && (ps_design_tosses_coins(&exchange->design) || exchange->spread > 0))
    status = ps_products_visit(context, &products, (PsRequest){0}, 0, count_cell,
                               &(Job){&products, exchange, *changes});
  free(largest.values);
  ps_products_clear(&products);
  ps_measures_clear(&measures);
  return status;
}
