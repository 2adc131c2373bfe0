#include "embed/ase.h"

#include "embed/dimension.h"

static PsStatus find_pairs(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                           PsAsePlan plan, PsSolver *solver, PsSpectrum *spectrum, PsScree *scree) {
  bool open = options->dim == PS_AUTO_DIM;
  if (open) PS_TRY(ps_dimension_choose(context, a, options, solver, plan.search, spectrum, scree));
  PsWanted wanted = ps_wanted_pairs(a->shape, options, ps_settled_dim(options, scree));
  if (wanted.count + plan.spare <= ps_shape_rank(a->shape))
    wanted = ps_wanted_widen(wanted, wanted.count + plan.spare);
  /* The search may have found them all already. */
  if (wanted.count <= spectrum->count && plan.search.tolerance <= plan.solver.stopping.tolerance)
    return ps_spectrum_keep(spectrum, wanted);
  PS_TRY(ps_solver_finish(solver, wanted, spectrum));
  return open ? ps_scree_record(a, spectrum, scree) : PS_OK;
}

PsStatus ps_ase_pairs(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                      PsAsePlan plan, PsSpectrum *spectrum, PsScree *scree, int *steps) {
  plan.solver.seed = options->seed;
  plan.solver.most =
      plan.spare +
      (options->dim == PS_AUTO_DIM ? ps_dimension_most_pairs(a->shape, options) : options->dim);
  PsSolver *solver = ps_solver_new(context, a, plan.solver);
  if (!solver) return PS_NO_MEMORY;
  PsStatus status = find_pairs(context, a, options, plan, solver, spectrum, scree);
  if (steps) *steps = ps_solver_steps(solver);
  ps_solver_free(solver);
  return status;
}

PsStatus ps_ase(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                PsFit *fit) {
  PsAsePlan plan = {{.stopping = options->accuracy}, options->accuracy};
  PsSpectrum spectrum = {0};
  PsStatus status = ps_ase_pairs(context, a, options, plan, &spectrum, &fit->scree, NULL);
  if (status == PS_OK) status = ps_fit_take_spectrum(context, a, &spectrum, fit);
  ps_spectrum_clear(&spectrum);
  return status;
}
