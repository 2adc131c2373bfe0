/* embed --from: the model whose axes are kept. */
#pragma once

#include "estimator.h"
#include "fitted.h"

void earlier_model_add_option(PredsubOperationClass *klass);

typedef struct {
  PredsubModel *model; /* NULL if the option was not given */
  PsGraph rows;        /* of its graph */
  int32_t *vertex_of;  /* see PsEarlierFit */
  int32_t shared;      /* vertices that both graphs have */
  PsRefit refit;
} EarlierModel;

/* Takes the option, and replaces the kind with the model's. Clear it even after a failure. */
gboolean earlier_model_init(EarlierModel *self, PredsubOperation *operation, PredsubGraph *graph,
                            Kind *kind, GError **error);
void earlier_model_clear(EarlierModel *self);

/* Sets the options that the model fixes, and compares the graphs. */
gboolean earlier_model_prepare(EarlierModel *self, PredsubOperation *operation, PredsubGraph *graph,
                               Estimator *estimator, GError **error);

/* Turns an embedding that is not of features, and keeps the rotation for the model. */
gboolean earlier_model_turn(const EarlierModel *self, PredsubOperation *operation, PsEmbedding *x,
                            Fitted *fitted, GError **error);

/* Says what changed. Returns how far each row of the result's graph moved, which the caller frees.
 */
double *earlier_model_report(const EarlierModel *self, PredsubOperation *operation,
                             const PsEmbedding *x, PredsubResult *result, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EarlierModel, earlier_model_clear)
