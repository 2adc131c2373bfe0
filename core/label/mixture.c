#include "label/mixture.h"

#include "base/tasks.h"

/* The penalties on a weight's distance from its guess, and on an intercept's from the prior. */
static const double WEIGHT_PENALTY = 5, INTERCEPT_PENALTY = 10;

/* Newton's method ends when a step gains less than this for each label. */
static const double LEAST_GAIN = 1e-4;
enum { MOST_STEPS = 40, MOST_HALVINGS = 12 };

static void predict(const PsTrials *trials, const PsOpinion *opinions, const PsMixture *mixture,
                    int64_t trial, int32_t place, float *probabilities) {
  int64_t classes = trials->classes;
  memcpy(probabilities, mixture->intercepts + trial * classes, (size_t)classes * sizeof(float));
  for (int k = 0; k < mixture->count; k++) {
    const float *own = opinions[k].held + place * classes,
                weight = (float)mixture->weights[trial][k];
    for (int c = 0; c < classes; c++) probabilities[c] += weight * own[c];
  }
  ps_trials_link(trials, probabilities);
}

void ps_mixture_predict(const PsTrials *trials, const PsOpinion *opinions, const PsMixture *mixture,
                        int32_t place, float *probabilities) {
  predict(trials, opinions, mixture, ps_trials_fold(trials, place), place, probabilities);
}

/* Under the softmax, a constant added to all of a label's scores means nothing. */
static double spread_of(const PsTrials *trials, const float *held) {
  int64_t classes = trials->classes, count = ps_trials_held(trials);
  double square = 0;
  for (const float *own = held; own < held + count * classes; own += classes) {
    double mean = 0;
    for (int c = 0; !trials->labels->several && c < classes; c++) mean += own[c] / (double)classes;
    for (int c = 0; c < classes; c++) square += (own[c] - mean) * (own[c] - mean);
  }
  return sqrt(square / (double)(count * classes));
}

/* The loss with its first and second derivatives, by the weights and by the intercepts. Second
 * derivatives that join an intercept to another parameter are left out, so that the cost is linear
 * in the classes. */
typedef struct {
  double loss;
  double slopes[PS_SOURCES], curves[PS_SOURCES][PS_SOURCES]; /* the lower half */
  double *intercept_slopes, *intercept_curves;
} Sums;

/* The fit of one trial. */
typedef struct {
  const PsTrials *trials;
  const PsOpinion *opinions;
  PsMixture *mixture;
  int trial;
  double *weights;
  float *intercepts;
  float *chances; /* room for one label's probabilities */
  Sums sums;
  double weight_steps[PS_SOURCES], *intercept_steps;
} Fit;

static void add_label(Fit *fit, int32_t place) {
  const PsTrials *trials = fit->trials;
  int classes = trials->classes, count = fit->mixture->count;
  bool several = trials->labels->several;
  const uint8_t *truth = ps_trials_truth(trials, place);
  Sums *sums = &fit->sums;
  double means[PS_SOURCES] = {0}, scores[PS_SOURCES];
  predict(trials, fit->opinions, fit->mixture, fit->trial, place, fit->chances);
  sums->loss += ps_trials_loss(trials, fit->chances, truth);
  for (int c = 0; c < classes; c++) {
    double chance = fit->chances[c], residual = chance - truth[c], variance = chance * (1 - chance);
    sums->intercept_slopes[c] += residual;
    sums->intercept_curves[c] += several ? variance : 2 * variance; /* bounds the softmax's */
    for (int i = 0; i < count; i++) {
      scores[i] = fit->opinions[i].held[(int64_t)place * classes + c];
      sums->slopes[i] += residual * scores[i];
      means[i] += chance * scores[i];
      double share = (several ? variance : chance) * scores[i];
      for (int j = 0; j <= i; j++) sums->curves[i][j] += share * scores[j];
    }
  }
  for (int i = 0; !several && i < count; i++)
    for (int j = 0; j <= i; j++) sums->curves[i][j] -= means[i] * means[j];
}

/* Sums over the labels that the trial sees, and over the penalties. */
static void evaluate(Fit *fit) {
  const PsTrials *trials = fit->trials;
  const PsMixture *mixture = fit->mixture;
  Sums *sums = &fit->sums;
  *sums = (Sums){.intercept_slopes = sums->intercept_slopes,
                 .intercept_curves = sums->intercept_curves};
  for (int k = 0; k < mixture->count; k++) {
    double spread = mixture->spreads[k], offset = fit->weights[k] * spread - mixture->guesses[k];
    sums->loss += WEIGHT_PENALTY * offset * offset / 2;
    sums->slopes[k] = WEIGHT_PENALTY * offset * spread;
    sums->curves[k][k] = WEIGHT_PENALTY * spread * spread;
  }
  for (int c = 0; c < trials->classes; c++) {
    double offset = fit->intercepts[c] - trials->priors[fit->trial * trials->classes + c];
    sums->loss += INTERCEPT_PENALTY * offset * offset / 2;
    sums->intercept_slopes[c] = INTERCEPT_PENALTY * offset;
    sums->intercept_curves[c] = INTERCEPT_PENALTY;
  }
  for (int fold = 0; fold < trials->folds; fold++)
    for (int32_t k = trials->starts[fold]; fold != fit->trial && k < trials->starts[fold + 1]; k++)
      if (trials->fair[k]) add_label(fit, k);
}

/* Newton's step. To keep the weights from being negative, it minimises the quadratic one weight at
 * a time. */
static void find_step(Fit *fit) {
  enum { SWEEPS = 100 };
  const Sums *sums = &fit->sums;
  double *steps = fit->weight_steps;
  memset(steps, 0, sizeof fit->weight_steps);
  for (int sweep = 0; sweep < SWEEPS; sweep++)
    for (int i = 0; i < fit->mixture->count; i++) {
      double slope = sums->slopes[i];
      for (int j = 0; j < fit->mixture->count; j++)
        slope += sums->curves[ps_max(i, j)][ps_min(i, j)] * steps[j];
      if (fit->mixture->spreads[i] > 0 && sums->curves[i][i] > 0)
        steps[i] = fmax(-fit->weights[i], steps[i] - slope / sums->curves[i][i]);
    }
  for (int c = 0; c < fit->trials->classes; c++)
    fit->intercept_steps[c] = -sums->intercept_slopes[c] / sums->intercept_curves[c];
}

static void take_step(Fit *fit, double share) {
  for (int k = 0; k < fit->mixture->count; k++)
    fit->weights[k] = fmax(0, fit->weights[k] + share * fit->weight_steps[k]);
  for (int c = 0; c < fit->trials->classes; c++)
    fit->intercepts[c] += (float)(share * fit->intercept_steps[c]);
  evaluate(fit);
}

static PsStatus minimise(const PsContext *context, Fit *fit) {
  double before = INFINITY, least_gain = LEAST_GAIN * fit->trials->fair_count;
  evaluate(fit);
  for (int step = 0; step < MOST_STEPS && before - fit->sums.loss > least_gain; step++) {
    PS_TRY(ps_progress(context, NULL, -1));
    before = fit->sums.loss;
    find_step(fit);
    take_step(fit, 1);
    /* While the loss is worse, half of what remains of the step is taken back. */
    for (int halving = 1; fit->sums.loss > before && halving < MOST_HALVINGS; halving++)
      take_step(fit, -ldexp(1, -halving));
  }
  return PS_OK;
}

/* Fits a trial, and sets `held_loss` to the loss on its own fold. */
static PsStatus fit_trial(const PsContext *context, const void *job, int trial, double *held_loss) {
  Fit fit = *(const Fit *)job;
  const PsTrials *trials = fit.trials;
  int64_t classes = trials->classes;
  double *room = ps_alloc(3 * classes, sizeof(double));
  fit.chances = ps_alloc(classes, sizeof(float));
  PsStatus status = room && fit.chances ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    fit.trial = trial;
    fit.weights = fit.mixture->weights[trial];
    fit.intercepts = fit.mixture->intercepts + trial * classes;
    fit.intercept_steps = room;
    fit.sums = (Sums){.intercept_slopes = room + classes, .intercept_curves = room + 2 * classes};
    status = minimise(context, &fit);
  }
  *held_loss = 0;
  for (int32_t k = trials->starts[trial];
       status == PS_OK && k < trials->starts[trial + 1] && trial < trials->folds; k++) {
    predict(trials, fit.opinions, fit.mixture, trial, k, fit.chances);
    if (trials->fair[k])
      *held_loss += ps_trials_loss(trials, fit.chances, ps_trials_truth(trials, k));
  }
  free(room);
  free(fit.chances);
  return status;
}

PsStatus ps_mixture_fit(const PsContext *context, const PsTrials *trials, const PsOpinion *opinions,
                        PsMixture *mixture) {
  const double least_spread = 1e-9;
  for (int k = 0; k < mixture->count; k++) {
    double spread = spread_of(trials, opinions[k].held);
    /* Spread labels have a scale of their own, which holds even if none reaches a held-out one. */
    if (opinions[k].source == PS_FROM_SPREADING) spread = fmax(spread, 0.5);
    mixture->spreads[k] = spread > least_spread ? spread : 0;
    for (int trial = 0; trial <= trials->folds; trial++)
      mixture->weights[trial][k] = spread > least_spread ? mixture->guesses[k] / spread : 0;
  }
  memcpy(mixture->intercepts, trials->priors, (size_t)ps_trials_columns(trials) * sizeof(float));
  double losses[PS_MOST_FOLDS + 1];
  PS_TRY(ps_tasks_run(context, NULL, fit_trial, &(Fit){trials, opinions, mixture},
                      trials->folds + 1, 1, losses));
  mixture->loss = 0;
  for (int trial = 0; trial < trials->folds; trial++)
    mixture->loss += losses[trial] / (double)ps_max(1, trials->fair_count);
  return PS_OK;
}

/* Adds x to `sum`, with each trial's columns times its weight. `weights` is room for a row. */
static void add_weighted(const PsContext *context, const PsTrials *trials, const PsMixture *mixture,
                         int k, PsWide x, float *weights, PsWide sum) {
  for (int c = 0; c < sum.width; c++)
    weights[c] =
        c < ps_trials_columns(trials) ? (float)mixture->weights[c / trials->classes][k] : 0;
#pragma omp parallel for num_threads(ps_wide_team(context, x)) schedule(static)
  for (int64_t row = 0; row < x.rows; row++) {
    float *restrict out = ps_wide_row(sum, row);
    for (int c = 0; c < x.width; c++) out[c] += weights[c] * ps_wide_row(x, row)[c];
  }
}

PsStatus ps_mixture_sum(const PsContext *context, const PsTrials *trials, const PsProfile *profile,
                        const PsOpinion *opinions, const PsMixture *mixture, PsOpinion *sum) {
  int columns = ps_trials_columns(trials);
  PS_TRY(ps_wide_init_zero(context, &sum->scores, profile->of[PS_BLOCK_DEGREES].rows, columns));
  PS_TRY(ps_wide_init_zero(context, &sum->factors, profile->starts[PS_BLOCKS], columns));
  float *weights = ps_alloc(sum->scores.width, sizeof(float));
  if (!weights) return PS_NO_MEMORY;
  for (int k = 0; k < mixture->count; k++) {
    add_weighted(context, trials, mixture, k, opinions[k].scores, weights, sum->scores);
    add_weighted(context, trials, mixture, k, opinions[k].factors, weights, sum->factors);
  }
  free(weights);
  PS_TRY(ps_profile_add(context, profile, sum->factors, sum->scores));
  ps_wide_clear(&sum->factors);
  return ps_opinion_hold(trials, sum);
}
