#include "embed/fit.h"

#include <stdlib.h>

void ps_fit_clear(PsFit *fit) {
  ps_embedding_clear(&fit->embedding);
  ps_subsample_clear(&fit->subsample);
  free(fit->scree.values);
  free(fit->scree.levels);
  *fit = (PsFit){0};
}
