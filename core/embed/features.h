/* Features: a row for each vertex that suits a classifier, or a search for nearest neighbours.
 *
 * 1. Z holds the leading eigenvectors of the regularised Laplacian, times their eigenvalues.
 * 2. Each row of Z is scaled to length 1, which takes out the vertex's degree.
 * 3. A vertex's message is its row of Z plus the mean of its neighbours' rows. A hub's counts less.
 * 4. A vertex's features are the sum of its neighbours' messages, scaled to length 1, less the mean
 *    of all such rows.
 *
 * Step 4 needs only a vertex's edges, so it places new vertices exactly as it does the others. */
#pragma once

#include "embed/laplacian.h"
#include "embed/refit.h"

/* The automatic regulariser tau, as a share of the mean strength. */
#define PS_FEATURE_TAU_SHARE 0.1

/* 128, or less for a graph that is too small for so many. */
int ps_features_default_dim(PsShape shape);

/* What is needed to compute a new vertex's features from its edges. */
typedef struct {
  float *messages; /* rows x dim */
  double *centre;  /* dim */
} PsMessages;

void ps_messages_clear(PsMessages *messages);

/* Whether these options leave the eigenvectors approximate. */
bool ps_features_are_rough(const PsEmbedOptions *options);

/* Computes the features. The options must give a dimension. By default the eigenvectors are only
 * approximate (linalg/subspace.h), and start from those of a subgraph. If the options set a method,
 * passes, a signature or an exact tolerance, ps_embed computes them instead. The embedding's values
 * are the magnitudes of the eigenvalues. `messages` may be NULL. Clear the messages and the fit,
 * whatever the status. */
PsStatus ps_features(const PsContext *context, PsOperator *a, const PsLaplacian *laplacian,
                     const PsEmbedOptions *options, PsFit *fit, PsMessages *messages);

/* The same in the axes of an earlier fit (refit.h), unless `refit` is NULL. */
PsStatus ps_features_refit(const PsContext *context, PsOperator *a, const PsLaplacian *laplacian,
                           const PsEmbedOptions *options, const PsRefit *refit, PsFit *fit,
                           PsMessages *messages);

/* The end of step 4, for `count` numbers that hold a sum of messages. Zeros stay so. */
void ps_features_finish(double *sum, int count, const double *centre);
