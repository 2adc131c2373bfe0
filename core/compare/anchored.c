#include "compare/anchored.h"

#include "compare/replicates.h"

#include <stdlib.h>
#include <string.h>

/* Combines the three components into one statistic, for the observed data and for each of the B
 * replicates. Each component gets a p-value from its rank among all B + 1 draws. The statistic is
 * -log10 of the smallest of the three.
 *
 * Draws with equal ranks are ordered by how many standard deviations their component lies above its
 * mean. That lets the final p-value reach 1 / (B + 1) on one component alone. The test stays exact,
 * because the same function is applied to every draw.
 *
 * Except in the diffuse component, a rank r counts as 1 + handicap * (r - 1). */
static PsStatus combine(const double *components, int replicates, double handicap,
                        PsVerdict *verdict) {
  /* `tie_break` is the most by which breaking a tie lowers a rank. A standard deviation below
   * `least_deviation` times the mean is rounding error. */
  const double tie_break = 0.1, least_deviation = 1e-9;
  memset(verdict->null_sample, 0, (size_t)replicates * sizeof(double));
  for (int c = 0; c < PS_COMPONENTS; c++) {
    PsRanks ranks;
    PsStatus status = ps_ranks_init(&ranks, components + c, replicates + 1, PS_MEASURES);
    PsMeanDeviation moments = ps_mean_deviation(components + c, replicates + 1, PS_MEASURES);
    for (int64_t k = 0; status == PS_OK && k <= replicates; k++) {
      double value = components[k * PS_MEASURES + c],
             *statistic = k == 0 ? &verdict->statistic : &verdict->null_sample[k - 1];
      double excess = moments.deviation > least_deviation * moments.mean
                          ? fmax(0, value - moments.mean) / moments.deviation
                          : 0;
      double rank = ps_ranks_at_least(&ranks, value),
             counted = c == PS_DIFFUSE ? rank : 1 + handicap * (rank - 1);
      *statistic =
          fmax(*statistic, log10((replicates + 1) / (counted - tie_break * excess / (1 + excess))));
      if (k == 0) verdict->component_p_values[c] = rank / (replicates + 1);
    }
    verdict->components[c] = components[c];
    free(ranks.values);
    PS_TRY(status);
  }
  return PS_OK;
}

static PsStatus judge(const PsMeasures *measures, const PsStudy *study, const PsExchange *exchange,
                      PsVerdict *verdict) {
  PsShape shape = study->units->shape;
  int replicates = study->replicates;
  /* A vertex of a directed graph has two rows. */
  for (int64_t row = 0; row < ps_shape_order(shape); row++)
    verdict->scores[row % shape.vertices] =
        fmax(verdict->scores[row % shape.vertices], measures->scores[row]);
  /* If the basis has gains, the diffuse statistic weighs the rows by their noise, and is the most
   * powerful of the three. A handicap of 2 on the others then gives it about half of the level. */
  PS_TRY(combine(measures->values, replicates, study->basis->gains ? 2 : 1, verdict));
  if (exchange->contrasts == 1) verdict->effect = ps_effect_of(measures, exchange, replicates);
  verdict->least_p = ps_exchange_least_p(exchange);
  PS_TRY(ps_verdict_count(verdict, shape.vertices, replicates,
                          measures->values + PS_MEASURES + PS_LOCAL, PS_MEASURES));
  /* With few units, random replicates can by chance give a p-value below the least that enumerating
   * all arrangements could give. */
  verdict->p_value = fmax(verdict->p_value, verdict->least_p);
  for (int32_t vertex = 0; vertex < shape.vertices; vertex++)
    verdict->adjusted[vertex] = fmax(verdict->adjusted[vertex], verdict->least_p);
  return PS_OK;
}

static PsStatus describe_ties(const PsContext *context, const PsStudy *study,
                              const PsSelection *selection, const PsExchange *exchange,
                              PsVerdict *verdict) {
  const PsUnits *all = NULL;
  PS_TRY(ps_tie_groups_count(context, study->ties, verdict->p_value, study->seed, &all));
  if (!all) return PS_OK;
  if (!selection)
    return ps_changed_ties(context, all, all, exchange, study->replicates, &verdict->ties);
  PsUnits *tested = ps_selected_units(all, *selection),
          *counted = ps_selected_units(all, (PsSelection){selection->chosen, selection->count});
  PsStatus status = tested && counted ? ps_changed_ties(context, tested, counted, exchange,
                                                        study->replicates, &verdict->ties)
                                      : PS_NO_MEMORY;
  ps_units_free(tested);
  ps_units_free(counted);
  return status;
}

PsStatus ps_test_anchored(const PsContext *context, const PsStudy *study,
                          const PsSelection *selection, const PsDesign *design,
                          PsVerdict *verdict) {
  PsUnits *selected = selection ? ps_selected_units(study->units, *selection) : NULL;
  if (selection && !selected) return PS_NO_MEMORY;
  PsExchange exchange;
  PsMeasures measures = {0};
  verdict->dim = study->basis->dim;
  PsStatus status = ps_exchange_init(&exchange, design, study->seed);
  if (status == PS_OK)
    status = ps_measure(context, selected ? selected : study->units, study->basis, &exchange,
                        study->replicates, &measures);
  if (status == PS_OK) status = judge(&measures, study, &exchange, verdict);
  ps_measures_clear(&measures);
  ps_units_free(selected);
  if (status == PS_OK && study->ties && exchange.contrasts == 1)
    status = describe_ties(context, study, selection, &exchange, verdict);
  ps_exchange_clear(&exchange);
  return status;
}
