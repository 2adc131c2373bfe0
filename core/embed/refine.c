#include "embed/refine.h"

#include "embed/ase.h"
#include "linalg/lanczos.h"
#include "linalg/noise.h"

#include <stdlib.h>

enum { BLOCKS = 4, MOST_AUTO_PASSES = 12 };

static const double WORTHWHILE_GAIN = 0.003;

/* The loss of orthogonality that the passes may leave. */
static const double DRIFT = 1e-11;

/* The squared norm of the estimate, which is also the part of A that it explains. */
static double explained(const PsLanczos *lanczos, PsWanted wanted, int *chosen) {
  double sum = 0;
  ps_spectrum_choose(lanczos->values, ps_lanczos_order(lanczos), wanted, chosen);
  for (int k = 0; k < wanted.count; k++)
    sum += lanczos->values[chosen[k]] * lanczos->values[chosen[k]];
  return sum;
}

/* Leaves in `chosen` the Ritz pairs `kept`: those wanted, and the spare ones. */
static PsStatus run_passes(PsLanczos *lanczos, int passes, PsWanted wanted, PsWanted kept,
                           int *chosen, int *done) {
  double before = 0;
  for (*done = 0;; ++*done) {
    PS_TRY(ps_progress(lanczos->context, "refining", passes > 0 ? *done / (passes + 1.0) : -1));
    PS_TRY(ps_lanczos_multiply(lanczos));
    PS_TRY(ps_lanczos_solve(lanczos));
    double now = explained(lanczos, wanted, chosen);
    ps_spectrum_choose(lanczos->values, ps_lanczos_order(lanczos), kept, chosen);
    if (passes == PS_AUTO_PASSES
            ? now - before <= WORTHWHILE_GAIN * now || *done == MOST_AUTO_PASSES
            : *done == passes)
      return PS_OK;
    before = now;
    PS_TRY(ps_lanczos_advance(lanczos));
    if (ps_lanczos_room(lanczos) > lanczos->basis.count)
      PS_TRY(ps_lanczos_restart(lanczos, chosen, kept.count));
  }
}

static PsStatus ritz_pairs(const PsContext *context, const PsGraph *graph,
                           const PsEmbedOptions *options, PsFit *fit, PsSpectrum *spectrum) {
  PsWanted wanted = ps_ase_wanted(graph, options, ps_ase_dim(options, fit));
  PsWanted kept = ps_wanted_widen(wanted, fit->embedding.dim - wanted.count);
  int block = kept.count / PS_PANEL;
  int *chosen = ps_alloc(kept.count, sizeof(int));
  if (!chosen) return PS_NO_MEMORY;
  PsLanczos lanczos;
  PsStatus status = ps_lanczos_init(&lanczos, context, graph, block, BLOCKS * block, options->seed,
                                    fit->embedding.positions, fit->embedding.dim);
  lanczos.drift = DRIFT;
  ps_embedding_clear(&fit->embedding);
  if (status == PS_OK)
    status = run_passes(&lanczos, options->passes, wanted, kept, chosen, &fit->passes);
  if (status == PS_OK) status = ps_spectrum_init(spectrum, ps_graph_rows(graph), kept.count);
  if (status == PS_OK) {
    for (int k = 0; k < kept.count; k++) spectrum->values[k] = lanczos.values[chosen[k]];
    ps_spectrum_snap(spectrum);
    status = ps_lanczos_vectors(&lanczos, chosen, kept.count, spectrum->vectors);
  }
  ps_lanczos_clear(&lanczos);
  free(chosen);
  return status;
}

/* A few passes leave the pairs inside the noise bulk far from any eigenvector. */
static int count_noise(const PsGraph *graph, const PsSpectrum *spectrum) {
  double edge = ps_noise_bulk(graph).low;
  int count = 0;
  for (int k = 0; k < spectrum->count; k++)
    count += spectrum->values[k] != 0 && fabs(spectrum->values[k]) <= edge;
  return count;
}

PsStatus ps_refine(const PsContext *context, const PsGraph *graph, const PsEmbedOptions *options,
                   PsFit *fit) {
  if (ps_graph_rows(graph) <= 2L * BLOCKS * PS_PANEL * ps_panels_for(fit->embedding.dim)) {
    /* The passes would span about the whole space, where the best embedding is the ASE. */
    fit->passes = (int)ps_max(options->passes, 1);
    return ps_ase(context, graph, options, 0, fit);
  }
  PsSpectrum spectrum = {0};
  PsStatus status = ritz_pairs(context, graph, options, fit, &spectrum);
  if (status == PS_OK && options->dim == PS_AUTO_DIM)
    status = ps_ase_survey(graph, &spectrum, &fit->scree);
  if (status == PS_OK)
    status = ps_spectrum_keep(&spectrum, ps_ase_wanted(graph, options, ps_ase_dim(options, fit)));
  if (status == PS_OK) fit->loose = count_noise(graph, &spectrum);
  if (status == PS_OK) status = ps_embedding_from_spectrum(graph, &spectrum, &fit->embedding);
  ps_spectrum_clear(&spectrum);
  return status;
}
