#include "embed/algorithm1.h"

#include "embed/ase.h"
#include "embed/predict.h"

#include <stdlib.h>

PsStatus ps_predsub(const PsContext *context, PsOperator *a, PsOperator *subgraph,
                    const PsEmbedOptions *options, PsFit *fit) {
  /* Subgraph inference: ASE on the adjacency submatrix A_S gives X_S, and p as the number of its
   * positive eigenvalues. */
  PS_TRY(ps_ase(context, subgraph, options, fit));
  PsEmbedding x_s = fit->embedding;
  fit->embedding = (PsEmbedding){0};

  /* The scaling matrix C = X_S (X_S' X_S)^-1 I(p, d - p). */
  double *scaling = ps_predict_scaling(&x_s);

  /* Predictive estimation: X_Sc = A_Sc,S C. */
  PsStatus status =
      scaling ? ps_predict_rows(context, a, &fit->subsample, &x_s, scaling, &fit->embedding)
              : PS_NO_MEMORY;

  /* X_PS is X_S and X_Sc together. */
  if (status == PS_OK) ps_predict_stack(&fit->subsample, &x_s, &fit->embedding);

  free(scaling);
  ps_embedding_clear(&x_s);
  return status;
}
