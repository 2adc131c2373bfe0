#include "compare/anchored.h"

#include "compare/combine.h"

static PsStatus judge(const PsMeasures *measures, const PsStudy *study, const PsExchange *exchange,
                      PsVerdict *verdict) {
  if (exchange->contrasts == 1)
    verdict->effect = ps_effect_of(measures, ps_effect_scale(exchange), study->replicates);
  verdict->least_p = ps_exchange_least_p(exchange);
  return ps_combine_measures(measures, NULL, study->basis, study->units->shape, study->replicates,
                             verdict);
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
