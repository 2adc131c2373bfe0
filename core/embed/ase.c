#include "embed/ase.h"

#include "graph/stream.h"
#include "linalg/noise.h"

#include <string.h>

PsWanted ps_ase_wanted(const PsGraph *graph, const PsEmbedOptions *options, int dim) {
  if (graph->directed || options->method == PS_METHOD_ESTSS) return (PsWanted){dim, dim};
  return (PsWanted){dim, options->dim == PS_AUTO_DIM ? PS_BY_MAGNITUDE : options->positive};
}

int ps_ase_dim(const PsEmbedOptions *options, const PsFit *fit) {
  return options->dim != PS_AUTO_DIM ? options->dim
                                     : (int)ps_max(1, ps_min(fit->scree.signal, options->most_dim));
}

PsStatus ps_ase_survey(const PsGraph *graph, const PsSpectrum *spectrum, PsScree *scree) {
  PS_TRY(ps_resize(&scree->values, spectrum->count, sizeof(double)));
  PS_TRY(ps_resize(&scree->levels, spectrum->count, sizeof(double)));
  scree->count = spectrum->count;
  memcpy(scree->values, spectrum->values, (size_t)spectrum->count * sizeof(double));
  ps_noise_levels(graph, spectrum, scree->levels);
  scree->signal = ps_noise_signal_count(scree->values, scree->levels, scree->count);
  return PS_OK;
}

/* Asks for more and more pairs until the last few are noise, or the cap is passed. */
static PsStatus find_signal(PsSolver *solver, const PsGraph *graph, const PsEmbedOptions *options,
                            PsSpectrum *spectrum, PsScree *scree) {
  int most = (int)ps_min(options->most_dim + PS_NOISE_RUN, graph->vertices);
  for (int count = PS_PANEL;;
       count = scree->signal < count ? scree->signal + PS_NOISE_RUN : 3 * count) {
    count = (int)ps_min(count, most);
    PS_TRY(ps_solver_run(solver, ps_ase_wanted(graph, options, count), spectrum));
    PS_TRY(ps_ase_survey(graph, spectrum, scree));
    if (count == most || scree->signal + PS_NOISE_RUN <= count) return PS_OK;
  }
}

static PsStatus find_pairs(PsSolver *solver, const PsGraph *graph, const PsEmbedOptions *options,
                           int spare, PsSpectrum *spectrum, PsFit *fit) {
  if (options->dim == PS_AUTO_DIM)
    PS_TRY(find_signal(solver, graph, options, spectrum, &fit->scree));
  PsWanted wanted = ps_ase_wanted(graph, options, ps_ase_dim(options, fit));
  if (spare > 0 && ps_wanted_widen(wanted, spare).count <= graph->vertices)
    wanted = ps_wanted_widen(wanted, spare);
  return wanted.count <= spectrum->count ? ps_spectrum_keep(spectrum, wanted)
                                         : ps_solver_run(solver, wanted, spectrum);
}

/* The solver needs too many products to read the edges for each. */
static PsStatus load_and_embed(const PsContext *context, const PsGraph *graph,
                               const PsEmbedOptions *options, int spare, PsFit *fit) {
  PsGraph whole = {0};
  PsStatus status = ps_streamed_induce(context, graph, NULL, graph->vertices, &whole);
  if (status == PS_OK) status = ps_ase(context, &whole, options, spare, fit);
  ps_graph_clear(&whole);
  return status;
}

PsStatus ps_ase(const PsContext *context, const PsGraph *graph, const PsEmbedOptions *options,
                int spare, PsFit *fit) {
  if (graph->streamed) return load_and_embed(context, graph, options, spare, fit);
  int most = options->dim == PS_AUTO_DIM ? options->most_dim + PS_NOISE_RUN : options->dim;
  if (spare > 0) most += spare + PS_PANEL;
  PsSpectrum spectrum = {0};
  PsSolver *solver = ps_solver_new(context, graph, most, options->accuracy, options->seed);
  PsStatus status =
      solver ? find_pairs(solver, graph, options, spare, &spectrum, fit) : PS_NO_MEMORY;
  ps_solver_free(solver);
  if (status == PS_OK) {
    fit->loose = 0;
    for (int k = 0; k < spectrum.count; k++) fit->loose += spectrum.loose[k];
    ps_embedding_clear(&fit->embedding);
    status = ps_embedding_from_spectrum(graph, &spectrum, &fit->embedding);
  }
  ps_spectrum_clear(&spectrum);
  return status;
}
