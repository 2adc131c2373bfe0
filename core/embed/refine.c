#include "embed/refine.h"

#include "embed/ase.h"
#include "embed/dimension.h"
#include "embed/hub-pairs.h"

/* The products besides the passes: the predictive step, and a last one for the Rayleigh-Ritz
 * projection. */
enum { EXTRA_STEPS = 2 };

/* Automatic passes end when the estimated shortfall in fit is at most 0.038^2 = 0.0014. The
 * estimate is usually several times the true shortfall. */
static const PsStopping FIT_RULE = {PS_STOP_FIT, 0.038, EXTRA_STEPS + 1};

/* A looser rule is enough while the automatic dimension tells signal from noise. */
static const PsStopping SEARCH_RULE = {PS_STOP_FIT, 0.15, EXTRA_STEPS + 1};

/* The share by which noise levels are raised for the automatic dimension. An eigenvector just
 * beyond the bulk is mostly noise, and including it adds more error to the estimate of P than it
 * removes. The break-even point is 2 / sqrt(3) = 1.15 times the edge (Gavish and Donoho 2014). The
 * noise levels already include a margin of 2 %, which leaves 13 %. */
static const double NOISE_SURCHARGE = 0.13;

/* Before automatic passes, the solver takes only these few steps on the subgraph. On real graphs,
 * twice as many steps save no pass. */
static const PsStopping START_RULE = {PS_STOP_STEPS, .steps = 4};

/* Before a fixed number of passes, the subgraph is solved to this relative residual. The passes
 * remove the error that this leaves: the final fit is about the same as with a residual twenty
 * times smaller. */
static const double START_TOLERANCE = 0.02;

/* With a fixed number of passes, this many columns beyond the dimension are refined too. They catch
 * eigenvectors that belong in the embedding, but rank just too low in the subgraph. */
enum { SPARE = 2 };

/* Under the exact stopping rule, as when the user gives a tolerance, everything runs in double
 * precision. */
static bool wants_full_precision(const PsEmbedOptions *options) {
  return options->accuracy.rule == PS_STOP_EXACT;
}

/* One panel of the subgraph's leading eigenvectors, from the ends of the spectrum that are wanted.
 */
static PsStatus find_start(const PsContext *context, PsOperator *subgraph,
                           const PsEmbedOptions *options, PsSpectrum *start) {
  int count = (int)ps_min(PS_SINGLE_PANEL, ps_shape_rank(subgraph->shape));
  PsWanted wanted = ps_wanted_pairs(subgraph->shape, options, (int)ps_max(options->dim, 1));
  if (wanted.positive != PS_BY_MAGNITUDE) wanted.positive = count * wanted.positive / wanted.count;
  wanted.count = count;
  PsStopping stopping = wants_full_precision(options) ? options->accuracy : START_RULE;
  subgraph->few_products = stopping.rule == PS_STOP_STEPS;
  return ps_solve(context, subgraph, (PsSolverPlan){count, stopping, .seed = options->seed}, wanted,
                  start);
}

static PsStatus refine_until_fit(const PsContext *context, PsOperator *a, PsOperator *subgraph,
                                 const PsEmbedOptions *options, PsFit *fit) {
  PsSpectrum start = {0}, spectrum = {0};
  PsStatus status = subgraph ? find_start(context, subgraph, options, &start) : PS_OK;
  PsAsePlan plan = {{.stopping = FIT_RULE,
                     .full_precision = wants_full_precision(options),
                     .start = {start.vectors, start.count, &fit->subsample, .perturbed = true}},
                    SEARCH_RULE};
  int steps = 0;
  fit->scree.surcharge = NOISE_SURCHARGE;
  if (status == PS_OK)
    status = ps_ase_pairs(context, a, options, plan, &spectrum, &fit->scree, &steps);
  if (status == PS_OK) status = ps_fit_take_spectrum(context, a, &spectrum, fit);
  fit->passes = (int)ps_max(1, steps - EXTRA_STEPS);
  ps_spectrum_clear(&start);
  ps_spectrum_clear(&spectrum);
  return status;
}

PsStatus ps_refine_on_hubs(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                           PsFit *fit) {
  PsHubPairs pairs;
  *fit = (PsFit){.passes = 1, .on_hubs = true, .scree.surcharge = NOISE_SURCHARGE};
  PsStatus status = ps_hub_pairs_find(
      context, a, options, (PsAsePlan){{.stopping = FIT_RULE}, SEARCH_RULE}, &pairs, &fit->scree);
  if (status == PS_OK && ps_hub_pairs_found(&pairs))
    status = ps_fit_take_hub_pairs(context, a, &pairs, fit);
  else
    ps_fit_clear(fit);
  ps_hub_pairs_clear(&pairs);
  return status;
}

/* Runs the solver for `steps` products. It refines as many pairs as `start` has columns, and then
 * keeps the wanted ones. */
static PsStatus refine_for_steps(const PsContext *context, PsOperator *a,
                                 const PsEmbedOptions *options, PsStart start, int steps,
                                 PsFit *fit) {
  PsWanted carried = ps_wanted_widen(
      ps_wanted_pairs(a->shape, options, ps_settled_dim(options, &fit->scree)), start.columns);
  PsSolverPlan plan = {carried.count,
                       {PS_STOP_STEPS, .steps = steps},
                       wants_full_precision(options),
                       start,
                       options->seed};
  PsSpectrum spectrum = {0};
  PsStatus status = ps_solve(context, a, plan, carried, &spectrum);
  if (status == PS_OK && options->dim == PS_AUTO_DIM) {
    fit->scree.count = 0;
    status = ps_scree_record(a, &spectrum, &fit->scree);
    if (fit->scree.held_out_auc == 0) fit->scree.signal = ps_scree_clear_pairs(&fit->scree);
  }
  if (status == PS_OK)
    status = ps_spectrum_keep(
        &spectrum, ps_wanted_pairs(a->shape, options, ps_settled_dim(options, &fit->scree)));
  if (status == PS_OK) status = ps_fit_take_spectrum(context, a, &spectrum, fit);
  fit->passes = options->passes;
  ps_spectrum_clear(&spectrum);
  return status;
}

PsStatus ps_refine_from_subgraph(const PsContext *context, PsOperator *a, PsOperator *subgraph,
                                 const PsEmbedOptions *options, PsFit *fit) {
  if (options->passes == PS_AUTO_PASSES)
    return refine_until_fit(context, a, subgraph, options, fit);
  PsStopping stopping = options->accuracy;
  if (stopping.rule == PS_STOP_STATISTICAL)
    stopping.tolerance = fmax(stopping.tolerance, START_TOLERANCE);
  PsSpectrum start = {0};
  PsStatus status =
      ps_ase_pairs(context, subgraph, options, (PsAsePlan){{.stopping = stopping}, stopping, SPARE},
                   &start, &fit->scree, NULL);
  if (status == PS_OK)
    status = refine_for_steps(context, a, options,
                              (PsStart){start.vectors, start.count, &fit->subsample},
                              options->passes + EXTRA_STEPS, fit);
  ps_spectrum_clear(&start);
  return status;
}

PsStatus ps_refine_embedding(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                             PsFit *fit) {
  return refine_for_steps(context, a, options,
                          (PsStart){fit->embedding.positions, fit->embedding.dim},
                          options->passes + 1, fit);
}
