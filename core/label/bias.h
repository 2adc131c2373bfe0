/* Labelled vertices that are not a random sample: the signs of that, and one remedy.
 *
 * Held-out accuracy, probabilities and
 * sets all suppose that they are. Each sign compares the held-out labels with the unlabelled
 * vertices. It must be both significant, at about 0.001, and large enough to matter. */
#pragma once

#include "label/trials.h"

typedef struct {
  int degrees;  /* 1 if the labelled vertices have higher degrees, -1 if lower, and else 0 */
  bool surer;   /* the predictions for them are surer */
  bool classes; /* they have another mix of predicted classes */
} PsLabelBias;

/* `probabilities` has those of all vertices, and `held` those of the held-out labels. */
PsStatus ps_label_bias(const PsGraph *graph, const PsTrials *trials, const float *probabilities,
                       const float *held, PsLabelBias *bias);

/* Whether most classes have exactly as many labels as the commonest, as when 20 of each were taken.
 */
bool ps_labels_have_quotas(const PsTrials *trials);

/* Moves the probabilities of all vertices towards the classes' shares among the unlabelled ones. It
 * estimates those by a few steps of EM (Saerens, Latinne and Decaestecker 2002). This matters where
 * as many vertices were labelled in a rare class as in a common one. */
PsStatus ps_shift_priors(const PsContext *context, const PsTrials *trials, float *probabilities);
