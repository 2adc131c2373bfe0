#include "embed/dimension.h"

#include "linalg/noise.h"

#include <string.h>

/* Pairs in a row that must be noise before the search for signal ends. */
enum { NOISE_RUN = 3 };

int ps_dimension_most_pairs(PsShape shape, const PsEmbedOptions *options) {
  return (int)ps_min(options->most_dim + NOISE_RUN, ps_shape_rank(shape));
}

static PsStatus record_values(const PsSpectrum *spectrum, PsScree *scree) {
  int count = (int)ps_max(scree->count, spectrum->count);
  PS_TRY(ps_resize(&scree->values, count, sizeof(double)));
  PS_TRY(ps_resize(&scree->levels, count, sizeof(double)));
  scree->count = count;
  memcpy(scree->values, spectrum->values, (size_t)spectrum->count * sizeof(double));
  return PS_OK;
}

static void add_surcharge(PsScree *scree, int count) {
  for (int k = 0; k < count; k++) scree->levels[k] *= 1 + scree->surcharge;
}

PsStatus ps_scree_record(const PsOperator *a, const PsSpectrum *spectrum, PsScree *scree) {
  PS_TRY(record_values(spectrum, scree));
  ps_noise_levels(a, spectrum, scree->levels);
  add_surcharge(scree, spectrum->count);
  return PS_OK;
}

int ps_scree_clear_pairs(const PsScree *scree) {
  int clear = 0;
  for (int k = 0; k < scree->count && k < clear + NOISE_RUN; k++)
    if (fabs(scree->values[k]) > scree->levels[k]) clear = k + 1;
  return clear;
}

/* Whether weights vary by more than their mean, as counts do. */
static bool weights_are_heavy(const PsOperator *a) {
  double sum = 0, squares = 0;
  for (int64_t row = 0; a->sums.moments && row < ps_operator_order(a); row++) {
    sum += a->sums.moments[row].absolute;
    squares += a->sums.moments[row].squares;
  }
  return squares * (double)ps_operator_entries(a) > 2 * sum * sum;
}

/* Whether one of the noise pairs that ended the search is concentrated on hubs. The sign of that is
 * a noise level 1.5 times that of an evenly spread vector. Its rows then have over twice the mean
 * variance. */
static bool hubs_ended_search(const PsOperator *a, const PsScree *scree) {
  const double raised = 1.5 * (1 + scree->surcharge);
  for (int k = scree->signal; k < ps_min(scree->count, scree->signal + NOISE_RUN); k++)
    if (scree->values[k] != 0 && scree->levels[k] > raised * a->bulk.low) return true;
  return false;
}

/* Asks for more and more pairs, until the last few are noise or the cap is passed. */
PsStatus ps_dimension_search(const PsOperator *a, const PsEmbedOptions *options, PsSolver *solver,
                             PsStopping stopping, PsSpectrum *spectrum, PsScree *scree) {
  int most = ps_dimension_most_pairs(a->shape, options), count = 0;
  do {
    count = (int)ps_min(most, count == 0              ? 1 + NOISE_RUN
                              : scree->signal < count ? scree->signal + NOISE_RUN
                                                      : 3 * count);
    PS_TRY(ps_solver_run(solver, ps_wanted_pairs(a->shape, options, count), stopping, spectrum));
    PS_TRY(record_values(spectrum, scree));
    ps_solver_noise_levels(solver, spectrum, scree->levels);
    add_surcharge(scree, count);
    scree->signal = ps_scree_clear_pairs(scree);
  } while (count < most && scree->signal + NOISE_RUN > count);
  return PS_OK;
}

int ps_dimension_to_validate(const PsOperator *a, const PsEmbedOptions *options,
                             const PsScree *scree) {
  int cap = (int)ps_min(options->most_dim, ps_dimension_most_pairs(a->shape, options));
  bool open = scree->signal < cap && a->methods->sample_edges &&
              (hubs_ended_search(a, scree) || weights_are_heavy(a));
  return open ? cap : 0;
}

void ps_scree_take_choice(PsScree *scree, const PsEmbedOptions *options, PsHeldOutChoice choice) {
  if (choice.dim <= ps_settled_dim(options, scree)) return;
  scree->signal = choice.dim;
  scree->held_out_auc = choice.auc;
}

PsStatus ps_dimension_choose(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                             PsSolver *solver, PsStopping stopping, PsSpectrum *spectrum,
                             PsScree *scree) {
  PS_TRY(ps_dimension_search(a, options, solver, stopping, spectrum, scree));
  int cap = ps_dimension_to_validate(a, options, scree);
  if (cap == 0) return PS_OK;
  PsHeldOutChoice choice;
  PS_TRY(ps_held_out_choose(context, a, ps_wanted_pairs(a->shape, options, cap),
                            ps_settled_dim(options, scree), options->seed, &choice));
  ps_scree_take_choice(scree, options, choice);
  return PS_OK;
}
