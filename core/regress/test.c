#include "regress/test.h"

#include "compare/combine.h"
#include "compare/replicates.h"
#include "regress/statistics.h"

#include <stdlib.h>

void ps_edge_effects_clear(PsEdgeEffects *effects) {
  ps_measures_clear(&effects->measures);
  free(effects->adjusted);
  free(effects->levels);
  *effects = (PsEdgeEffects){0};
}

/* Measures the scatter, and then the replicates. Clear both, whatever the status. */
static PsStatus measure(const PsContext *context, PsRegressionJob job, PsScatterOptions options,
                        PsScatter *scatter, PsMeasures *measures) {
  PS_TRY(ps_scatter_measure(context, job.responses, job.shuffles->model, options,
                            job.shuffles->seed, scatter));
  job.scatter = scatter;
  return ps_regression_measure(context, job, measures);
}

/* Tests units with one number in each row, and sets `levels` to a new array of their adjusted
 * means. */
static PsStatus measure_scalars(const PsContext *context, const PsUnits *units, PsRegressionJob job,
                                PsScatterOptions options, PsMeasures *measures, double **levels) {
  const PsLinearModel *model = job.shuffles->model;
  if (!(*levels = ps_alloc(ps_units_rows(units) * model->levels, sizeof(double))))
    return PS_NO_MEMORY;
  PsResponses responses;
  PsScatter scatter = {0};
  job.responses = &responses;
  PsStatus status = ps_responses_init(context, units, &PS_SCALAR_BASIS, &responses);
  if (status == PS_OK) status = measure(context, job, options, &scatter, measures);
  if (status == PS_OK) status = ps_responses_levels(context, &responses, model, *levels);
  ps_scatter_clear(&scatter);
  ps_responses_clear(&responses);
  return status;
}

PsStatus ps_test_edges(const PsContext *context, PsEdgeStudy study, const PsLinearModel *model,
                       PsEdgeEffects *effects) {
  int64_t pairs = ps_units_rows(study.units);
  *effects = (PsEdgeEffects){.adjusted = ps_alloc(pairs, sizeof(double))};
  if (!effects->adjusted) return PS_NO_MEMORY;
  PsShuffles shuffles;
  PsStatus status = ps_shuffles_init(&shuffles, model, study.seed);
  if (status == PS_OK)
    status = measure_scalars(
        context, study.units,
        (PsRegressionJob){.shuffles = &shuffles, .replicates = study.replicates},
        (PsScatterOptions){.weighs = study.weighs, .equalises = true, .sums = study.decides},
        &effects->measures, &effects->levels);
  if (status == PS_OK)
    status = ps_adjust_scores(&effects->measures, pairs, study.replicates, shuffles.least_p,
                              effects->adjusted);
  ps_shuffles_clear(&shuffles);
  return status;
}

/* The mean share of a row's scatter that the predictors explain, beyond what chance would. */
static double explained_share(const PsMeasures *measures, int64_t rows,
                              const PsLinearModel *model) {
  double excess = 0, varying = 0;
  for (int64_t row = 0; row < rows; row++) {
    if (measures->scores[row] > 0) excess += measures->scores[row] - 1;
    varying += measures->scores[row] > 0;
  }
  return excess / fmax(1, varying) * model->predictors / model->freedom;
}

/* A short test of the diffuse statistic alone. */
static PsStatus find_pilot_p_value(const PsContext *context, PsRegressionJob job, double *p_value) {
  enum { REPLICATES = 249 };
  PsScatter scatter = {0};
  PsMeasures measures = {0};
  PsRanks ranks = {0};
  job.replicates = REPLICATES;
  PsStatus status =
      measure(context, job, (PsScatterOptions){.weighs = true, .equalises = true, .sums = true},
              &scatter, &measures);
  if (status == PS_OK)
    status =
        ps_ranks_init(&ranks, measures.values + PS_MEASURES + PS_DIFFUSE, REPLICATES, PS_MEASURES);
  if (status == PS_OK) *p_value = ps_ranks_p_value(&ranks, measures.values[PS_DIFFUSE]);
  free(ranks.values);
  ps_measures_clear(&measures);
  ps_scatter_clear(&scatter);
  return status;
}

PsStatus ps_effect_is_large(const PsContext *context, const PsStudy *study,
                            const PsLinearModel *model, bool *large) {
  /* Under the null hypothesis the weights are dropped so seldom that the level hardly moves. */
  const double good_part = 0.05, beyond_doubt = 0.02;
  PsShuffles shuffles;
  PsResponses positions = {0};
  PsScatter scatter = {0};
  PsMeasures measures = {0};
  PsRegressionJob job = {&positions, .shuffles = &shuffles};
  double p_value = 1;
  PsStatus status = ps_shuffles_init(&shuffles, model, study->seed);
  if (status == PS_OK) status = ps_responses_init(context, study->units, study->basis, &positions);
  if (status == PS_OK) status = measure(context, job, (PsScatterOptions){0}, &scatter, &measures);
  if (status == PS_OK && explained_share(&measures, ps_units_rows(study->units), model) > good_part)
    status = find_pilot_p_value(context, job, &p_value);
  *large = p_value <= beyond_doubt;
  ps_measures_clear(&measures);
  ps_scatter_clear(&scatter);
  ps_responses_clear(&positions);
  ps_shuffles_clear(&shuffles);
  return status;
}

/* Fills in what the positions' measures lack: those of X'Y. */
static PsStatus add_communities(const PsContext *context, PsRegressionJob job, PsMeasures *measures,
                                PsEffectScale scale, PsEffect *effect) {
  const PsNuisance *nuisance = &job.scatter->nuisance;
  PsResponses projected;
  PsScatter scatter = {0};
  PsMeasures own = {0};
  PsStatus status = ps_responses_project(context, job.responses, nuisance, &projected);
  job.responses = &projected;
  if (status == PS_OK)
    status =
        measure(context, job, (PsScatterOptions){nuisance->gains, .sums = true}, &scatter, &own);
  int64_t end = status == PS_OK ? (job.replicates + INT64_C(1)) * PS_MEASURES : 0;
  /* The effect size needs the plain squares, and the test the studentised ones. */
  for (int64_t at = 0; at < end; at += PS_MEASURES) {
    measures->values[at + PS_COMMUNITIES] = own.values[at + PS_WHOLE];
    measures->values[at + PS_ALONG_COMMUNITIES] = own.values[at + PS_ALONG_WHOLE];
  }
  if (status == PS_OK && job.effect) *effect = ps_effect_of(measures, scale, job.replicates);
  for (int64_t at = 0; at < end; at += PS_MEASURES)
    measures->values[at + PS_COMMUNITIES] = own.values[at + PS_DIFFUSE];
  ps_measures_clear(&own);
  ps_scatter_clear(&scatter);
  ps_responses_clear(&projected);
  return status;
}

/* Z is the change in one step, times the length of the weighted predictor's residual. The scale
 * refers to the subjects' mean, and not to their sum. */
static PsStatus find_scale(const PsShuffles *shuffles, const PsNuisance *nuisance,
                           PsEffectScale *scale) {
  const PsLinearModel *model = shuffles->model;
  double *contrast = ps_alloc((int64_t)model->predictors * model->subjects, sizeof(double));
  PsStatus status = contrast ? ps_contrasts_draw(shuffles, nuisance, 0, 1, contrast) : PS_NO_MEMORY;
  *scale = (PsEffectScale){0, 1.0 / model->subjects};
  for (int t = 0; status == PS_OK && t < model->subjects; t++)
    scale->signal += model->step * model->predictor[t] * nuisance->gains[t] * contrast[t];
  free(contrast);
  return status;
}

static PsStatus describe_ties(const PsContext *context, const PsStudy *study, PsRegressionJob job,
                              PsVerdict *verdict) {
  const PsUnits *ties = NULL;
  PS_TRY(ps_tie_groups_count(context, study->ties, verdict->p_value, study->seed, &ties));
  if (!ties) return PS_OK;
  PsMeasures measures = {0};
  double *levels = NULL;
  job.effect = false;
  PsStatus status = measure_scalars(
      context, ties, job, (PsScatterOptions){job.scatter->nuisance.gains}, &measures, &levels);
  if (status == PS_OK)
    status = ps_ties_of_measures(&measures, ps_units_rows(ties), job.replicates, verdict->least_p,
                                 &verdict->ties);
  for (int64_t cell = 0; status == PS_OK && cell < ps_units_rows(ties); cell++)
    memcpy(verdict->ties[cell].ties, levels + 2 * cell, 2 * sizeof(double));
  ps_measures_clear(&measures);
  free(levels);
  return status;
}

PsStatus ps_test_regression(const PsContext *context, const PsStudy *study,
                            const PsLinearModel *model, bool weighs, const PsEdgeEffects *edges,
                            PsVerdict *verdict) {
  PsShuffles shuffles;
  PsResponses positions = {0};
  PsScatter scatter = {0};
  PsMeasures measures = {0};
  PsEffectScale scale = {0};
  PsRegressionJob job = {&positions, &scatter, &shuffles, study->replicates,
                         .effect = model->levels == 2};
  PsStatus status = ps_shuffles_init(&shuffles, model, study->seed);
  verdict->dim = study->basis->dim;
  verdict->least_p = shuffles.least_p;
  if (status == PS_OK) status = ps_responses_init(context, study->units, study->basis, &positions);
  if (status == PS_OK)
    status =
        measure(context, job, (PsScatterOptions){.weighs = weighs, .equalises = true, .sums = true},
                &scatter, &measures);
  measures.pooled = scatter.size;
  if (status == PS_OK) status = find_scale(&shuffles, &scatter.nuisance, &scale);
  if (status == PS_OK) status = add_communities(context, job, &measures, scale, &verdict->effect);
  ps_responses_clear(&positions);
  if (status == PS_OK)
    status = ps_combine_measures(&measures, edges ? &edges->measures : NULL, study->basis,
                                 study->units->shape, study->replicates, verdict);
  if (status == PS_OK && study->ties && job.effect)
    status = describe_ties(context, study, job, verdict);
  ps_measures_clear(&measures);
  ps_scatter_clear(&scatter);
  ps_shuffles_clear(&shuffles);
  return status;
}
