#include "compare/changed-ties.h"

#include "compare/combine.h"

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

PsStatus ps_ties_of_measures(const PsMeasures *measures, int64_t cells, int replicates,
                             double least_p, PsTieChange **changes) {
  double *adjusted = ps_alloc(cells, sizeof(double));
  *changes = ps_alloc_zero(cells, sizeof(PsTieChange));
  PsStatus status = adjusted && *changes
                        ? ps_adjust_scores(measures, cells, replicates, least_p, adjusted)
                        : PS_NO_MEMORY;
  for (int64_t cell = 0; status == PS_OK && cell < cells; cell++)
    (*changes)[cell] = (PsTieChange){.score = measures->scores[cell], .adjusted = adjusted[cell]};
  free(adjusted);
  return status;
}

PsStatus ps_changed_ties(const PsContext *context, const PsUnits *ties, const PsUnits *counted,
                         const PsExchange *exchange, int replicates, PsTieChange **changes) {
  PsMeasures measures;
  *changes = NULL;
  PsProducts products = {0};
  PsStatus status = ps_measure(context, ties, &PS_SCALAR_BASIS, exchange, replicates, &measures);
  if (status == PS_OK)
    status = ps_ties_of_measures(&measures, ps_units_rows(ties), replicates,
                                 ps_exchange_least_p(exchange), changes);
  if (status == PS_OK)
    status = ps_products_init(context, counted, NULL, PS_SCALAR_BASIS.width, &products);
  if (status == PS_OK && (ps_design_tosses_coins(&exchange->design) || exchange->spread > 0))
    status = ps_products_visit(context, &products, (PsRequest){0}, 0, count_cell,
                               &(Job){&products, exchange, *changes});
  ps_products_clear(&products);
  ps_measures_clear(&measures);
  return status;
}
