#include "label/classify.h"

#include "label/classifier.h"
#include "label/unreached.h"

/* Only attributes hold for a vertex that no label reaches. So the guess at its doubt is the share
 * of the weight that other evidence has. */
static PsStatus doubt_unreached(const PsContext *context, const PsClassifier *self,
                                PsCalibration *calibration, PsClassification *result) {
  enum { ENOUGH_HELD = 3 };
  const PsSourceReport *sources = result->sources;
  if (!(calibration->unreached = result->unreached =
            ps_find_unreached(context, self->trials, self->smoother.graph)))
    return PS_NO_MEMORY;
  calibration->unreached_doubt =
      (float)(1 - sources[PS_FROM_COMPONENTS].share - sources[PS_FROM_SMOOTHED].share -
              sources[PS_FROM_ATTRIBUTES].share - sources[PS_FROM_NEARBY_ATTRIBUTES].share);
  result->unreached_unchecked =
      ps_calibration_fit_unreached(calibration, result->held) < ENOUGH_HELD &&
      calibration->unreached_doubt > 0.5F;
  return PS_OK;
}

/* Step 4. */
static PsStatus predict_all(const PsContext *context, const PsClassifier *self,
                            PsClassification *result) {
  const PsTrials *trials = self->trials;
  PsCalibration calibration = ps_classifier_settled(self, 1);
  PsWide scores = calibration.scores;
  bool adjustable = !trials->labels->several && trials->fair_count >= PS_LEAST_FAIR;
  PS_TRY(doubt_unreached(context, self, &calibration, result));
  if (adjustable) PS_TRY(ps_calibration_fit(context, &calibration, result->held));
  ps_calibration_hold(&calibration, result->held);
  if (!(result->probabilities = ps_alloc(scores.rows * trials->classes, sizeof(float))))
    return PS_NO_MEMORY;
#pragma omp parallel for num_threads(ps_wide_team(context, scores)) schedule(static)
  for (int64_t row = 0; row < scores.rows; row++)
    ps_calibration_apply(&calibration, row, trials->folds,
                         result->probabilities + row * trials->classes);
  PS_TRY(ps_label_bias(self->subjects->graph, trials, result->probabilities, result->held,
                       &result->bias));
  bool skewed = result->bias.classes || ps_labels_have_quotas(trials);
  return adjustable && skewed ? ps_shift_priors(context, trials, result->probabilities) : PS_OK;
}

/* A vertex costs about as much in the steps between products as this many entries do in one. */
static int64_t work_of(const PsGraph *graph) {
  return ps_graph_entries(graph) + 8L * graph->vertices;
}

PsStatus ps_classify(const PsContext *context, const PsSubjects *subjects, const PsLabels *labels,
                     uint64_t seed, PsClassification *result) {
  *result = (PsClassification){0};
  PS_TRY(ps_trials_init(labels, work_of(subjects->graph), seed, &result->trials));
  PsClassifier self = {subjects, &result->trials};
  result->held = ps_alloc((int64_t)ps_trials_held(self.trials) * labels->classes, sizeof(float));
  PsStatus status = result->held ? ps_classifier_init(context, seed, &self) : PS_NO_MEMORY;
  if (status == PS_OK) status = ps_learn_from_labels(context, &self, result);
  if (status == PS_OK) status = ps_classifier_settle(context, &self);
  if (status == PS_OK) status = ps_train_self(context, seed, &self, result->held);
  if (status == PS_OK) status = predict_all(context, &self, result);
  ps_classifier_clear(&self);
  return status;
}

void ps_classification_clear(PsClassification *result) {
  ps_trials_clear(&result->trials);
  free(result->probabilities);
  free(result->held);
  free(result->unreached);
  *result = (PsClassification){0};
}

double ps_classify_bytes(const PsGraph *graph, int classes, bool attributes) {
  /* The least number of trials, and the most matrices of scores that are held at once. */
  enum { TRIALS = 3, SCORES = 6, OF_GRAPH = 3 * 128, OF_ATTRIBUTES = 2 * PS_MOST_COMPONENTS };
  return (double)graph->vertices * sizeof(float) *
         ((double)TRIALS * SCORES * classes + OF_GRAPH + (attributes ? OF_ATTRIBUTES : 0));
}
