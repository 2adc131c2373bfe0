#include "label/classify.h"

#include "label/answers.h"
#include "label/calibration.h"
#include "label/descent.h"
#include "label/mixture.h"
#include "label/ridge.h"
#include "label/spreading.h"

/* Self-training learns from the guesses at up to MOST_GUESSED vertices. It needs LEAST_FAIR labels
 * to tell whether it helps. A further round follows if one lowers the held-out loss by LEAST_GAIN
 * of itself. */
enum { MOST_ROUNDS = 3, MOST_GUESSED = 30000, LEAST_FAIR = 20 };
static const double LEAST_GAIN = 0.02;

/* The blocks of the profile that each regression takes. */
static const int BLOCKS_OF[PS_SOURCES] = {
    [PS_FROM_FEATURES] = 1 << PS_BLOCK_FEATURES, [PS_FROM_ARCS] = 1 << PS_BLOCK_ARCS,
    [PS_FROM_DEGREES] = 1 << PS_BLOCK_DEGREES,   [PS_FROM_COMPONENTS] = 1 << PS_BLOCK_OWN,
    [PS_FROM_SMOOTHED] = 1 << PS_BLOCK_SMOOTHED, [PS_FROM_PROFILE] = PS_ALL_BLOCKS};

typedef struct {
  const PsSubjects *subjects;
  const PsTrials *trials;
  PsGraph undirected; /* only of a directed graph */
  PsSmoother smoother;
  PsProfile profile;
  PsWide held_profile;
  PsOpinion opinions[PS_SOURCES];
  PsMixture mixture;
} Classifier;

static void forget_opinions(Classifier *self) {
  for (int k = 0; k < PS_SOURCES; k++) ps_opinion_clear(&self->opinions[k]);
  self->mixture = (PsMixture){.intercepts = self->mixture.intercepts};
}

static void classifier_clear(Classifier *self) {
  forget_opinions(self);
  free(self->mixture.intercepts);
  ps_wide_clear(&self->held_profile);
  ps_profile_clear(&self->profile);
  ps_smoother_clear(&self->smoother);
  ps_graph_clear(&self->undirected);
}

static PsStatus classifier_init(const PsContext *context, uint64_t seed, Classifier *self) {
  const PsGraph *graph = self->subjects->graph;
  if (graph->directed) PS_TRY(ps_graph_drop_directions(context, graph, &self->undirected));
  PS_TRY(ps_smoother_init(graph->directed ? &self->undirected : graph, &self->smoother));
  PS_TRY(ps_profile_init(context, self->subjects, &self->smoother, seed, &self->profile));
  int32_t held = ps_trials_held(self->trials), *vertices = ps_alloc(held, sizeof(int32_t));
  self->mixture.intercepts = ps_alloc(ps_trials_columns(self->trials), sizeof(float));
  PsStatus status = vertices && self->mixture.intercepts ? PS_OK : PS_NO_MEMORY;
  for (int32_t k = 0; status == PS_OK && k < held; k++)
    vertices[k] = ps_trials_vertex(self->trials, k);
  if (status == PS_OK)
    status = ps_profile_gather(&self->profile, vertices, held, &self->held_profile);
  free(vertices);
  return status;
}

static PsOpinion *add_opinion(Classifier *self, PsSource source) {
  PsOpinion *opinion = &self->opinions[self->mixture.count++];
  *opinion = (PsOpinion){source};
  return opinion;
}

static bool can_regress(const Classifier *self, PsSource source) {
  for (int block = 0; block < PS_BLOCKS; block++)
    if (BLOCKS_OF[source] >> block & 1 && self->profile.of[block].width > 0) return true;
  return false;
}

/* Takes the classes' shares off the known labels, so that an unknown one is at their mean. */
static void centre_labels(const PsTrials *trials, PsWide known) {
  for (int32_t k = 0; k < trials->labels->count; k++) {
    float *own = ps_wide_row(known, ps_trials_vertex(trials, k));
    int fold = ps_trials_fold(trials, k);
    for (int c = 0; c < ps_trials_columns(trials); c++)
      if (ps_trials_sees(trials, c / trials->classes, fold))
        own[c] -= trials->shares[c % trials->classes];
  }
}

static PsStatus ask_nearby_labels(const PsContext *context, Classifier *self) {
  const PsTrials *trials = self->trials;
  PsWide known = {0};
  PS_TRY(ps_progress(context, "spreading labels", -1));
  PS_TRY(ps_wide_init_zero(context, &known, self->subjects->graph->vertices,
                           ps_trials_columns(trials)));
  ps_impose_labels(trials, known);
  PsStatus status = ps_spread_labels(context, trials, &self->smoother, known,
                                     add_opinion(self, PS_FROM_SPREADING));
  centre_labels(trials, known);
  if (status == PS_OK && trials->classes <= PS_MOST_MIXED_CLASSES)
    status = ps_learn_mixing(context, trials, &self->smoother, known, 2,
                             add_opinion(self, PS_FROM_MIXING));
  ps_wide_clear(&known);
  return status;
}

static PsStatus ask_attributes(const PsContext *context, const PsLessons *lessons,
                               Classifier *self) {
  PsOpinion *own = add_opinion(self, PS_FROM_ATTRIBUTES),
            *nearby = add_opinion(self, PS_FROM_NEARBY_ATTRIBUTES);
  PS_TRY(ps_regress_attributes(context, self->trials, lessons, self->subjects->attributes, own));
  PS_TRY(ps_smooth(context, &self->smoother, own->scores, (PsSmoothing){2, .loops = true},
                   &nearby->scores));
  return ps_opinion_hold(self->trials, nearby);
}

static PsStatus ask_regressions(const PsContext *context, Classifier *self) {
  PsLessons lessons;
  PsRegression regression = {&self->profile, self->trials, self->held_profile};
  PsStatus status = ps_lessons_init(self->trials, &lessons);
  if (status == PS_OK) status = ps_progress(context, "learning from labels", -1);
  if (status == PS_OK) status = ps_regression_of_labels(context, &lessons, &regression);
  for (PsSource source = 0; status == PS_OK && source < PS_SOURCES; source++)
    if (can_regress(self, source))
      status =
          ps_regress_labels(context, &regression, BLOCKS_OF[source], add_opinion(self, source));
  ps_regression_clear(&regression);
  if (status == PS_OK && self->subjects->attributes)
    status = ask_attributes(context, &lessons, self);
  ps_lessons_clear(&lessons);
  return status;
}

/* Fills `held` with the probabilities of a mixture. */
static void predict_held(const PsTrials *trials, const PsOpinion *opinions,
                         const PsMixture *mixture, float *held) {
  for (int32_t k = 0; k < ps_trials_held(trials); k++)
    ps_mixture_predict(trials, opinions, mixture, k, held + (int64_t)k * trials->classes);
}

/* Reports how well each opinion does alone, and how well none does. */
static PsStatus try_alone(const PsContext *context, Classifier *self, PsClassification *result) {
  for (int k = 0; k <= self->mixture.count; k++) {
    const PsOpinion *opinion = &self->opinions[k % PS_SOURCES];
    PsMixture alone = {k < self->mixture.count, {1}, .intercepts = self->mixture.intercepts};
    PS_TRY(ps_mixture_fit(context, self->trials, opinion, &alone));
    predict_held(self->trials, opinion, &alone, result->held);
    double accuracy = ps_held_accuracy(self->trials, result->held);
    if (alone.count > 0)
      result->sources[opinion->source] = (PsSourceReport){true, accuracy};
    else
      result->guessing = accuracy;
  }
  return PS_OK;
}

/* Sets each guess at a weight to how well its opinion agrees with the held-out labels, from 0 to 1
 * for the best. Where one opinion is always right, the fit has no reason to move from the guesses,
 * so these must not favour noise. With few labels they all stay near 1. Returns their sum. */
static double guess_weights(Classifier *self) {
  const double few = 5;
  double *guesses = self->mixture.guesses, best = 0, sum = 0,
         trust = self->trials->fair_count / (self->trials->fair_count + few);
  for (int k = 0; k < self->mixture.count; k++)
    best =
        fmax(best, guesses[k] = fmax(0, ps_trials_agreement(self->trials, self->opinions[k].held)));
  for (int k = 0; k < self->mixture.count; k++)
    sum += guesses[k] = 1 - trust + trust * (best > 0 ? pow(guesses[k] / best, 2) : 0);
  return sum;
}

/* Steps 1 and 2. Without labels to weigh by, neighbours are taken to be alike. */
static PsStatus learn_from_labels(const PsContext *context, Classifier *self,
                                  PsClassification *result) {
  const double guess = 0.5;
  PsMixture *mixture = &self->mixture;
  PS_TRY(ask_nearby_labels(context, self));
  PS_TRY(ask_regressions(context, self));
  PS_TRY(ps_progress(context, "weighing the evidence", -1));
  PS_TRY(try_alone(context, self, result));
  guess_weights(self);
  /* Smoothing earns its guess only by doing better than a vertex's own attributes. */
  double own = 0;
  for (int k = 0; self->trials->fair_count >= LEAST_FAIR && k < mixture->count; k++)
    if (self->opinions[k].source == PS_FROM_ATTRIBUTES) own = pow(mixture->guesses[k], 4);
  for (int k = 0; k < mixture->count; k++) {
    PsSource source = self->opinions[k].source;
    mixture->guesses[k] *= guess * (source == PS_FROM_SPREADING    ? 1
                                    : source == PS_FROM_SMOOTHED   ? 1 - own
                                    : source == PS_FROM_ATTRIBUTES ? own
                                                                   : 0);
  }
  PS_TRY(ps_mixture_fit(context, self->trials, self->opinions, mixture));
  double total = 0;
  for (int k = 0; k < mixture->count; k++) total += ps_mixture_strength(self->trials, mixture, k);
  for (int k = 0; total > 0 && k < mixture->count; k++)
    result->sources[self->opinions[k].source].share =
        ps_mixture_strength(self->trials, mixture, k) / total;
  return PS_OK;
}

/* Replaces the opinions with their weighted sum. */
static PsStatus settle(const PsContext *context, Classifier *self) {
  PsOpinion sum = {PS_FROM_PROFILE};
  double loss = self->mixture.loss, strength = 0;
  PsStatus status =
      ps_mixture_sum(context, self->trials, &self->profile, self->opinions, &self->mixture, &sum);
  for (int k = 0; k < self->mixture.count; k++)
    strength += ps_mixture_strength(self->trials, &self->mixture, k);
  forget_opinions(self);
  self->opinions[0] = sum;
  self->mixture = (PsMixture){1, {strength}, .intercepts = self->mixture.intercepts, .loss = loss};
  for (int trial = 0; trial <= self->trials->folds; trial++) self->mixture.weights[trial][0] = 1;
  return status;
}

static PsCalibration settled_scores(const Classifier *self, float sharpness) {
  return (PsCalibration){self->trials, self->opinions[0].scores, self->mixture.intercepts,
                         sharpness};
}

/* Makes the guesses of the settled opinion: its probabilities less the classes' shares, with the
 * known labels imposed. For single labels they are sharpened, so that sure vertices teach more. */
static PsStatus make_guesses(const PsContext *context, const Classifier *self, PsWide *guesses) {
  const PsTrials *trials = self->trials;
  PsWide scores = self->opinions[0].scores;
  PsCalibration sharp = settled_scores(self, trials->labels->several ? 1 : 2);
  PS_TRY(ps_wide_init_zero(context, guesses, scores.rows, scores.width));
#pragma omp parallel for num_threads(ps_wide_team(context, scores)) schedule(static)
  for (int64_t row = 0; row < scores.rows; row++)
    for (int64_t trial = 0; trial <= trials->folds; trial++)
      ps_calibration_apply(&sharp, row, trial,
                           ps_wide_row(*guesses, row) + trial * trials->classes);
  ps_impose_labels(trials, *guesses);
  return ps_wide_centre(*guesses, NULL);
}

static PsStatus learn_from_guesses(const PsContext *context, const int32_t *guessed,
                                   PsRegression *regression, Classifier *self) {
  static const PsSource regressions[] = {PS_FROM_FEATURES, PS_FROM_COMPONENTS, PS_FROM_SMOOTHED,
                                         PS_FROM_PROFILE};
  const PsSmoothing how = {.steps = 3, .restart = 0.1F, .loops = true};
  const PsTrials *trials = self->trials;
  PsWide guesses = {0};
  PsOpinion *smooth = add_opinion(self, PS_FROM_NEARBY_ATTRIBUTES);
  PsStatus status = make_guesses(context, self, &guesses);
  if (status == PS_OK) status = ps_smooth(context, &self->smoother, guesses, how, &smooth->scores);
  if (status == PS_OK) status = ps_opinion_hold(trials, smooth);
  if (status == PS_OK && trials->classes <= PS_MOST_MIXED_CLASSES)
    status = ps_learn_mixing(context, trials, &self->smoother, guesses, 1,
                             add_opinion(self, PS_FROM_MIXING));
  if (status == PS_OK) status = ps_regression_take_guesses(context, guessed, guesses, regression);
  ps_wide_clear(&guesses);
  for (size_t k = 0; status == PS_OK && k < sizeof regressions / sizeof *regressions; k++)
    if (can_regress(self, regressions[k]))
      status = ps_regress_guesses(context, regression, BLOCKS_OF[regressions[k]],
                                  add_opinion(self, regressions[k]));
  PS_TRY(status);
  /* The guess is that together they deserve as much weight as the prediction had. */
  double strength = self->mixture.guesses[0], sum = guess_weights(self);
  for (int k = 0; k < self->mixture.count; k++) self->mixture.guesses[k] *= strength / sum;
  return ps_mixture_fit(context, trials, self->opinions, &self->mixture);
}

/* If nearly all held-out labels are right, a round cannot be seen to help, nor to harm. It would
 * only dilute the prediction with evidence that happens to be right on the same labels. */
static bool has_errors(const Classifier *self, float *held) {
  const double least_errors = 2.5;
  PsCalibration settled = settled_scores(self, 1);
  ps_calibration_hold(&settled, held);
  return (1 - ps_held_accuracy(self->trials, held)) * ps_trials_held(self->trials) > least_errors;
}

/* Step 3. `held` is overwritten. */
static PsStatus train_self(const PsContext *context, uint64_t seed, Classifier *self, float *held) {
  const PsLabels *labels = self->trials->labels;
  PsRegression regression = {&self->profile, self->trials, self->held_profile};
  int32_t count = labels->end - labels->first, *guessed = ps_alloc(count, sizeof(int32_t));
  if (!guessed) return PS_NO_MEMORY;
  for (int32_t k = 0; k < count; k++) guessed[k] = labels->first + k;
  if (count > MOST_GUESSED)
    ps_shuffle(&(PsRandom){~ps_derive(seed, PS_STREAM_FOLDS)}, guessed, count);
  PsStatus status =
      ps_regression_of_guesses(context, guessed, (int32_t)ps_min(count, MOST_GUESSED), &regression);
  bool helps = true;
  for (int round = 0; status == PS_OK && helps && round < MOST_ROUNDS; round++) {
    double loss = self->mixture.loss;
    status = ps_progress(context, "learning from guesses", (double)round / MOST_ROUNDS);
    if (status == PS_OK) status = learn_from_guesses(context, guessed, &regression, self);
    if (status == PS_OK) status = settle(context, self);
    helps =
        status == PS_OK && self->mixture.loss < (1 - LEAST_GAIN) * loss && has_errors(self, held);
  }
  ps_regression_clear(&regression);
  free(guessed);
  return status;
}

/* Step 4. */
static PsStatus predict_all(const PsContext *context, const Classifier *self,
                            PsClassification *result) {
  const PsTrials *trials = self->trials;
  PsCalibration calibration = settled_scores(self, 1);
  PsWide scores = calibration.scores;
  bool adjustable = !trials->labels->several && trials->fair_count >= LEAST_FAIR;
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
  Classifier self = {subjects, &result->trials};
  result->held = ps_alloc((int64_t)ps_trials_held(self.trials) * labels->classes, sizeof(float));
  PsStatus status = result->held ? classifier_init(context, seed, &self) : PS_NO_MEMORY;
  if (status == PS_OK) status = learn_from_labels(context, &self, result);
  if (status == PS_OK) status = settle(context, &self);
  if (status == PS_OK && self.trials->fair_count >= LEAST_FAIR && has_errors(&self, result->held))
    status = train_self(context, seed, &self, result->held);
  if (status == PS_OK) status = predict_all(context, &self, result);
  classifier_clear(&self);
  return status;
}

void ps_classification_clear(PsClassification *result) {
  ps_trials_clear(&result->trials);
  free(result->probabilities);
  free(result->held);
  *result = (PsClassification){0};
}

double ps_classify_bytes(const PsGraph *graph, int classes, bool attributes) {
  /* The least number of trials, and the most matrices of scores that are held at once. */
  enum { TRIALS = 3, SCORES = 6, OF_GRAPH = 3 * 128, OF_ATTRIBUTES = 2 * PS_MOST_COMPONENTS };
  return (double)graph->vertices * sizeof(float) *
         ((double)TRIALS * SCORES * classes + OF_GRAPH + (attributes ? OF_ATTRIBUTES : 0));
}
