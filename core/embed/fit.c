#include "embed/fit.h"

#include <stdlib.h>

void ps_fit_clear(PsFit *fit) {
  ps_embedding_clear(&fit->embedding);
  ps_subsample_clear(&fit->subsample);
  free(fit->scree.values);
  free(fit->scree.levels);
  *fit = (PsFit){0};
}

PsWanted ps_wanted_pairs(PsShape shape, const PsEmbedOptions *options, int dim) {
  if (shape.kind != PS_SYMMETRIC || options->method == PS_METHOD_ESTSS) return (PsWanted){dim, dim};
  return (PsWanted){dim, options->dim == PS_AUTO_DIM ? PS_BY_MAGNITUDE : options->positive};
}

int ps_settled_dim(const PsEmbedOptions *options, const PsScree *scree) {
  return options->dim != PS_AUTO_DIM ? options->dim
                                     : (int)ps_max(1, ps_min(scree->signal, options->most_dim));
}

PsStatus ps_fit_take_spectrum(const PsContext *context, const PsOperator *a, PsSpectrum *spectrum,
                              PsFit *fit) {
  fit->rough = 0;
  for (int k = 0; k < spectrum->count; k++)
    fit->rough += spectrum->rough[k] && spectrum->values[k] != 0;
  ps_embedding_clear(&fit->embedding);
  return ps_embedding_from_spectrum(context, a, spectrum, &fit->embedding);
}
