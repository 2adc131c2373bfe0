/* A logistic regression on all the encoded attributes. It finds the rare words and the minor
 * components that the profile leaves out.
 *
 * It is fitted by gradient descent with Nesterov's momentum, which stops when the held-out labels
 * gain no more. Stopping early takes the place of a penalty, so there is none to choose. */
#pragma once

#include "label/opinion.h"

/* The scores leave out the classes' priors. Clear the opinion, whatever the status. */
PsStatus ps_regress_attributes(const PsContext *context, const PsTrials *trials,
                               const PsLessons *lessons, const PsAttributes *attributes,
                               PsOpinion *opinion);
