/* The classes of all vertices, from the known labels of a few. This goes beyond the paper.
 *
 * 1. Each kind of evidence gives an opinion (opinion.h).
 * 2. The opinions are weighed by how well they predict held-out labels (mixture.h).
 * 3. The predictions become guesses at the unknown labels. Some kinds of evidence learn again from
 *    those, and are weighed with the prediction (self-training). That is repeated while it helps.
 * 4. The probabilities are calibrated (calibration.h). If the labels have another mix of classes
 * than the other vertices, the probabilities are moved to that of the others (bias.h).
 *
 * The time is linear in the edges and in the classes. */
#pragma once

#include "label/bias.h"
#include "label/opinion.h"

/* How one kind of evidence fared in step 1. */
typedef struct {
  bool used;
  double accuracy; /* of it alone, on the held-out labels; see ps_label_credit */
  double share;    /* of the mixture's weight */
} PsSourceReport;

typedef struct {
  PsTrials trials;
  float *probabilities; /* vertices x classes, from all the labels */
  float *held;          /* the same for each held-out label, from its own trial */
  PsSourceReport sources[PS_SOURCES];
  double guessing; /* the accuracy of always naming the commonest classes */
  PsLabelBias bias;
  uint16_t *unreached; /* see unreached.h */
  /* Little is known of the unreached vertices, and too few were held out for sets to allow for it.
   */
  bool unreached_unchecked;
} PsClassification;

/* There must be two classes or more. Borrows the labels. Clear the result, whatever the status. */
PsStatus ps_classify(const PsContext *context, const PsSubjects *subjects, const PsLabels *labels,
                     uint64_t seed, PsClassification *result);
void ps_classification_clear(PsClassification *result);

/* Whether a vertex's set must hold every class. */
static inline bool ps_classification_is_blind(const PsClassification *result, int32_t vertex) {
  return result->unreached_unchecked && result->unreached[vertex] >> result->trials.folds & 1;
}

/* An estimate of the memory that it takes beside the graph and the attributes. */
double ps_classify_bytes(const PsGraph *graph, int classes, bool attributes);
