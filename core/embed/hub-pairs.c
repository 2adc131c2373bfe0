#include "embed/hub-pairs.h"

#include "embed/dimension.h"
#include "linalg/noise.h"

#include <float.h>

/* The cut is the strength above which a row is a hub. These are cuts as shares of the least wanted
 * eigenvalue: CUT_SHARE is the target, and MOST_CUT_SHARE the highest that is accepted. On real
 * graphs, the block's fit falls short of the exact one by about 0.0003 at a share of 0.7, by up to
 * 0.001 at 0.85, and by up to 0.004 at 1.2. */
static const double CUT_SHARE = 0.7, MOST_CUT_SHARE = 0.85;

/* A rule of fit with at least this tolerance allows a shortfall of 0.01, so it accepts a higher
 * cut. */
static const double ROUGH_TOLERANCE = 0.1, ROUGH_CUT_SHARE = 1.2;

/* ps_hubs_guess_eigenvalue guesses far too low for a Laplacian, whose leading eigenvectors do not
 * look like stars. The guess then calls for too many hubs. If products are slow, the block is still
 * worth a trial, with the strongest TRIAL_ROWS of the rows as hubs. The trial is skipped if
 * strengths are too even: its cut must be at most TRIAL_FALL times the cut for the least number of
 * hubs allowed. */
static const double TRIAL_ROWS = 0.3, TRIAL_FALL = 0.6;

/* There are at least this many hubs, and this many for each pair. */
enum { LEAST_HUBS = 512, HUBS_A_PAIR = 16 };

/* One try, on one set of hubs. */
typedef struct {
  const PsContext *context;
  PsOperator *a;
  const PsEmbedOptions *options;
  PsAsePlan plan;
  PsHubPairs *pairs;
  PsEntryLists lists;
  PsHubBlock block;
  PsSolver *solver;
  double better_cut; /* set if the hubs prove too few */
} Attempt;

void ps_hub_pairs_clear(PsHubPairs *pairs) {
  ps_subsample_clear(&pairs->hubs.rows);
  ps_spectrum_clear(&pairs->on_hubs);
  ps_extension_clear(&pairs->extension);
  *pairs = (PsHubPairs){0};
}

/* Whether there are enough hubs: every other row must be weak beside the least eigenvalue found.
 * Otherwise the entries that the block omits could produce a larger eigenvalue, and `better_cut` is
 * set for another attempt. */
static bool hubs_suffice(Attempt *attempt) {
  double least = fabs(attempt->pairs->on_hubs.values[attempt->pairs->on_hubs.count - 1]);
  bool rough = attempt->plan.solver.stopping.tolerance >= ROUGH_TOLERANCE;
  if (attempt->pairs->hubs.rest <= (rough ? ROUGH_CUT_SHARE : MOST_CUT_SHARE) * least) return true;
  attempt->better_cut = CUT_SHARE * least;
  return false;
}

static PsStatus extend(Attempt *attempt, int count) {
  ps_extension_clear(&attempt->pairs->extension);
  return ps_extension_init(&attempt->pairs->extension, attempt->context, attempt->a,
                           &attempt->lists, &attempt->block, &attempt->pairs->on_hubs, count);
}

/* As ps_dimension_choose. Edges are left out one at a time, which needs no second solution. */
static PsStatus choose_dimension(Attempt *attempt, PsScree *scree) {
  PsOperator *a = attempt->a;
  const PsEmbedOptions *options = attempt->options;
  attempt->block.form.lower_variance = ps_noise_lower_variance(a, &attempt->block.form);
  PS_TRY(ps_dimension_search(a, options, attempt->solver, attempt->plan.search,
                             &attempt->pairs->on_hubs, scree));
  int cap = ps_dimension_to_validate(a, options, scree);
  if (cap > attempt->pairs->on_hubs.count)
    PS_TRY(ps_solver_run(attempt->solver, ps_wanted_pairs(a->shape, options, cap),
                         attempt->plan.search, &attempt->pairs->on_hubs));
  if (!hubs_suffice(attempt) || cap == 0) return PS_OK;
  PS_TRY(extend(attempt, cap));
  PsHeldOutChoice choice;
  PS_TRY(ps_left_out_choose(attempt->context, a, &attempt->lists, &attempt->pairs->hubs,
                            &attempt->pairs->extension, ps_settled_dim(options, scree),
                            options->seed, &choice));
  ps_scree_take_choice(scree, options, choice);
  return PS_OK;
}

static PsStatus solve(Attempt *attempt, PsScree *scree) {
  const PsContext *context = attempt->context;
  const PsEmbedOptions *options = attempt->options;
  PsOperator *a = attempt->a;
  PsHubPairs *pairs = attempt->pairs;
  PS_TRY(a->methods->list_entries(context, a, &pairs->hubs.rows, &attempt->lists));
  if (!attempt->lists.graph.offsets) return PS_OK;
  PS_TRY(ps_hub_block_init(&attempt->block, context, a, &attempt->lists, &pairs->hubs));
  attempt->plan.solver.form = &attempt->block.form;
  if (!(attempt->solver = ps_solver_new(context, a, attempt->plan.solver))) return PS_NO_MEMORY;
  if (options->dim == PS_AUTO_DIM) PS_TRY(choose_dimension(attempt, scree));
  if (attempt->better_cut > 0) return PS_OK;

  int dim = ps_settled_dim(options, scree);
  PS_TRY(
      ps_solver_finish(attempt->solver, ps_wanted_pairs(a->shape, options, dim), &pairs->on_hubs));
  /* The choice of the dimension may have extended these very pairs. */
  bool extended = pairs->extension.count >= dim;
  for (int k = 0; extended && k < dim; k++)
    extended = pairs->extension.values[k] == pairs->on_hubs.values[k];
  ps_solver_free(attempt->solver);
  attempt->solver = NULL;
  if (!hubs_suffice(attempt)) return PS_OK;
  if (!extended) PS_TRY(extend(attempt, dim));
  pairs->connected = ps_hub_block_is_connected(&attempt->block, &attempt->lists);
  PS_TRY(ps_extension_orthonormalise(context, a->shape, dim, &pairs->extension));
  for (int k = 0; k < ps_min(dim, scree->count); k++) scree->values[k] = pairs->extension.values[k];
  return PS_OK;
}

static PsStatus choose_for_trial(const PsOperator *a, int32_t least, PsHubs *hubs) {
  int64_t active = 0;
  for (int64_t row = 0; row < ps_operator_order(a); row++)
    active += ps_row_length(a->sums, row) > 0;
  PS_TRY(ps_hubs_choose(a, FLT_MAX, least, hubs));
  double highest_cut = hubs->rest;
  ps_subsample_clear(&hubs->rows);
  PS_TRY(ps_hubs_choose(a, FLT_MAX, (int32_t)fmax(least, TRIAL_ROWS * (double)active), hubs));
  if (hubs->rest > TRIAL_FALL * highest_cut) ps_subsample_clear(&hubs->rows);
  return PS_OK;
}

PsStatus ps_hub_pairs_find(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                           PsAsePlan plan, PsHubPairs *pairs, PsScree *scree) {
  *pairs = (PsHubPairs){0};
  if (!a->methods->list_entries) return PS_OK;
  PS_TRY(ps_operator_survey(context, a));
  if (!a->fits_single) return PS_OK;
  int most =
      options->dim == PS_AUTO_DIM ? ps_dimension_most_pairs(a->shape, options) : options->dim;
  int32_t least = (int32_t)ps_max(LEAST_HUBS, (int64_t)HUBS_A_PAIR * most);
  plan.solver = (PsSolverPlan){most, plan.solver.stopping, .seed = options->seed};
  double cut = CUT_SHARE * ps_hubs_guess_eigenvalue(a, ps_wanted_pairs(a->shape, options, most));
  PsStatus status = PS_OK;
  for (bool first = true; status == PS_OK && cut > 0; first = false) {
    Attempt attempt = {context, a, options, plan, pairs};
    status = ps_hubs_choose(a, cut, least, &pairs->hubs);
    if (status == PS_OK && pairs->hubs.rows.size == 0 && first &&
        (a->by_passes || a->slow_products))
      status = choose_for_trial(a, least, &pairs->hubs);
    if (status == PS_OK && pairs->hubs.rows.size > 0) status = solve(&attempt, scree);
    ps_solver_free(attempt.solver);
    ps_hub_block_clear(&attempt.block);
    ps_entry_lists_clear(&attempt.lists);
    if (status == PS_OK && ps_hub_pairs_found(pairs)) return PS_OK;
    ps_hub_pairs_clear(pairs);
    scree->count = scree->signal = 0;
    scree->held_out_auc = 0;
    cut = attempt.better_cut;
  }
  return status == PS_NUMERIC ? PS_OK : status;
}

PsStatus ps_hub_pairs_export(const PsContext *context, PsHubPairs *pairs, PsSpectrum *spectrum) {
  PsExtension *extension = &pairs->extension;
  PS_TRY(ps_spectrum_init(spectrum, extension->vectors.rows, extension->count));
  for (int k = 0; k < spectrum->count; k++) spectrum->values[k] = extension->values[k];
  spectrum->single = true;
  return ps_extension_export(context, extension, NULL, NULL, spectrum->vectors);
}
