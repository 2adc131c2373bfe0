/* The options that say how to embed, for every operation that does. */
#pragma once

#include "operations.h"

void estimator_add_options(PredsubOperationClass *klass);

typedef struct {
  PsEmbedOptions options;
  PsSubsample given; /* what options.subsample points to */
  gboolean ranked;   /* whether the weights are replaced by their ranks */
} Estimator;

/* Reads the options, and checks them against each other and against the graph. */
gboolean estimator_read(Estimator *estimator, PredsubOperation *operation, PsMethod method,
                        PredsubGraph *graph, GError **error);
void estimator_clear(Estimator *estimator);

/* The accuracy to which `embed` solves for eigenvectors, unless --tol is given. */
PsStopping estimator_default_accuracy(PredsubGraph *graph);

/* Reads the options for the shared basis of events or of many graphs. Those are only --dim,
 * --max-dim and --seed. */
gboolean estimator_read_basis(PsEmbedOptions *options, PredsubOperation *operation,
                              PredsubGraph *graph, GError **error);

/* Warns of the options that were given and have no effect. */
void estimator_report_unused(const Estimator *estimator, PredsubOperation *operation,
                             PredsubResult *result);

/* The same for --max-dim alone. */
void estimator_report_unused_cap(PredsubOperation *operation, PredsubResult *result);

/* Reports how an automatic dimension was chosen. */
void estimator_report_dim(const Estimator *estimator, const PsScree *scree, PredsubResult *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Estimator, estimator_clear)
