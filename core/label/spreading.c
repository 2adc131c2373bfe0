#include "label/spreading.h"

#include "base/sort.h"
#include "linalg/dense.h"

#include <cblas.h>

void ps_impose_labels(const PsTrials *trials, PsWide scores) {
  for (int32_t k = 0; k < trials->labels->count; k++) {
    float *own = ps_wide_row(scores, ps_trials_vertex(trials, k));
    int fold = ps_trials_fold(trials, k);
    for (int trial = 0; trial <= trials->folds; trial++, own += trials->classes)
      for (int c = 0; ps_trials_sees(trials, trial, fold) && c < trials->classes; c++)
        own[c] = ps_trials_truth(trials, k)[c];
  }
}

/* The sum of one trial's scores. Only negative weights make a score negative, and it counts as 0.
 */
static float amount_of(const float *scores, int classes) {
  float amount = 0;
  for (int c = 0; c < classes; c++) amount += scores[c] > 0 ? scores[c] : 0;
  return amount;
}

/* The median amount that reaches a held-out label, among those that any reaches. */
static PsStatus find_usual_amount(const PsTrials *trials, PsWide arrived, float *usual) {
  float *held = ps_trials_gather(trials, arrived);
  double *amounts = ps_alloc(ps_trials_held(trials), sizeof(double));
  PsStatus status = held && amounts ? PS_OK : PS_NO_MEMORY;
  int64_t count = 0;
  for (int64_t k = 0; status == PS_OK && k < ps_trials_held(trials); k++) {
    amounts[count] = amount_of(held + k * trials->classes, trials->classes);
    count += amounts[count] > 0;
  }
  if (count > 0) ps_sort(amounts, count);
  *usual = count > 0 ? (float)amounts[count / 2] : 0;
  free(held);
  free(amounts);
  return status;
}

/* A walk must go far where labels are few, and the graph is sparse. This takes three times the
 * steps in which the neighbourhood of a vertex grows to hold a label of each class. */
static int count_steps(const PsTrials *trials, const PsSmoother *smoother) {
  enum { LEAST = 6, MOST = 20 };
  double needed = (double)smoother->graph->vertices * trials->classes / trials->labels->count;
  return (int)fmin(MOST, fmax(LEAST, ceil(3 * ps_smoother_steps_to(smoother, needed))));
}

PsStatus ps_spread_labels(const PsContext *context, const PsTrials *trials,
                          const PsSmoother *smoother, PsWide known, PsOpinion *opinion) {
  /* Where less than `faint` of the usual amount arrives, the scores fade to 0. `least_share`, over
   * K, bounds the score of a class that does not arrive. */
  const float faint = 0.01F, least_share = 0.3F, tiny = 1e-30F;
  PsSmoothing how = {count_steps(trials, smoother), 0.05F, .damped = true};
  float usual = 0, classes_a_label = 0, floor = least_share / (float)trials->classes;
  PS_TRY(ps_smooth(context, smoother, known, how, &opinion->scores));
  PsWide scores = opinion->scores;
  PS_TRY(find_usual_amount(trials, scores, &usual));
  for (int c = 0; c < trials->classes; c++) classes_a_label += trials->shares[c];
  float added = faint * usual + tiny;
#pragma omp parallel for num_threads(ps_wide_team(context, scores)) schedule(static)
  for (int64_t row = 0; row < scores.rows; row++)
    for (int64_t trial = 0; trial <= trials->folds; trial++) {
      float *own = ps_wide_row(scores, row) + trial * trials->classes;
      float amount = amount_of(own, trials->classes) / classes_a_label + added;
      for (int c = 0; c < trials->classes; c++) {
        float share = ((own[c] > 0 ? own[c] : 0) + added * trials->shares[c]) / amount;
        own[c] = logf((share + floor) / (trials->shares[c] + floor));
      }
    }
  return ps_opinion_hold(trials, opinion);
}

enum { MOST_MIXING_STEPS = 2 };

typedef struct {
  const PsTrials *trials;
  int steps;
  PsWide means[MOST_MIXING_STEPS];
  /* For each held-out label, those means in its own trial, and then its truth. All are centred. */
  PsWide rows;
  float *centres;
  double *sums; /* the Gram matrix of those rows, for each fold and then for all */
} Mixing;

static PsStatus sum_held(const PsContext *context, Mixing *mixing) {
  const PsTrials *trials = mixing->trials;
  int64_t classes = trials->classes;
  PS_TRY(ps_wide_init_zero(context, &mixing->rows, ps_trials_held(trials),
                           (mixing->steps + 1) * trials->classes));
  int64_t size = (int64_t)mixing->rows.width * mixing->rows.width;
  mixing->centres = ps_alloc(mixing->rows.width, sizeof(float));
  mixing->sums = ps_alloc_zero((trials->folds + 1) * size, sizeof(double));
  if (!mixing->centres || !mixing->sums) return PS_NO_MEMORY;
  for (int32_t k = 0; k < ps_trials_held(trials); k++) {
    float *row = ps_wide_row(mixing->rows, k);
    for (int step = 0; step < mixing->steps; step++, row += classes)
      memcpy(row,
             ps_wide_row(mixing->means[step], ps_trials_vertex(trials, k)) +
                 ps_trials_fold(trials, k) * classes,
             (size_t)classes * sizeof(float));
    for (int c = 0; c < classes; c++) row[c] = ps_trials_truth(trials, k)[c];
  }
  PS_TRY(ps_wide_centre(mixing->rows, mixing->centres));
  for (int fold = 0; fold < trials->folds; fold++) {
    PsWide rows = ps_wide_rows(mixing->rows, trials->starts[fold], trials->starts[fold + 1]);
    PS_TRY(ps_wide_symmetric_dots(context, rows, rows, mixing->sums + fold * size));
    for (int64_t k = 0; k < size; k++)
      mixing->sums[trials->folds * size + k] += mixing->sums[fold * size + k];
  }
  return PS_OK;
}

/* Sets `factors` to K rows, one for each class. Each has the coefficients of the means, which are
 * scaled to a mean square of 1 for the penalty. */
static PsStatus solve_mixing(const Mixing *mixing, int trial, double *matrix, float *factors) {
  const double penalty = 10;
  const PsTrials *trials = mixing->trials;
  int64_t width = mixing->rows.width, classes = trials->classes, order = mixing->steps * classes;
  const double *all = mixing->sums + trials->folds * width * width,
               *own = mixing->sums + trial * width * width;
  double square = 1e-30, left_out = trial < trials->folds;
  for (int64_t i = 0; i < order; i++) square += all[i * width + i] / (double)mixing->rows.rows;
  for (int64_t i = 0; i < order + classes; i++)
    for (int64_t j = 0; j < order; j++)
      matrix[i * order + j] =
          all[i * width + j] - left_out * own[i * width + j] + (i == j ? penalty * square : 0);
  PS_TRY(ps_dense_solve_positive((int)order, matrix, (int)classes, matrix + order * order));
  for (int64_t k = 0; k < classes * order; k++) factors[k] = (float)matrix[order * order + k];
  return PS_OK;
}

/* Fills one trial's columns of the scores. */
static void apply_mixing(const PsContext *context, const Mixing *mixing, int64_t trial,
                         const float *factors, PsWide scores) {
  enum { CHUNK = 1024 };
  int classes = mixing->trials->classes, order = mixing->steps * classes;
  float constants[PS_MOST_MIXED_CLASSES] = {0};
  for (int k = 0; k < classes * order; k++)
    constants[k / order] -= factors[k] * mixing->centres[k % order];
#pragma omp parallel for num_threads(ps_wide_team(context, scores)) schedule(static)
  for (int64_t first = 0; first < scores.rows; first += CHUNK) {
    int rows = (int)ps_min(CHUNK, scores.rows - first);
    float *out = ps_wide_row(scores, first) + trial * classes;
    for (int64_t row = 0; row < rows; row++)
      memcpy(out + row * scores.width, constants, (size_t)classes * sizeof(float));
    for (int64_t step = 0; step < mixing->steps; step++)
      cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, classes, classes, 1,
                  ps_wide_row(mixing->means[step], first) + trial * classes, scores.width,
                  factors + step * classes, order, 1, out, scores.width);
  }
}

PsStatus ps_learn_mixing(const PsContext *context, const PsTrials *trials,
                         const PsSmoother *smoother, PsWide classes, int steps,
                         PsOpinion *opinion) {
  Mixing mixing = {trials, steps};
  int64_t order = (int64_t)steps * trials->classes;
  double *matrix = ps_alloc(order * (order + trials->classes), sizeof(double));
  float *factors = ps_alloc(order * trials->classes, sizeof(float));
  PsStatus status = matrix && factors ? PS_OK : PS_NO_MEMORY;
  for (int step = 0; status == PS_OK && step < steps; step++)
    status = ps_neighbour_means(context, smoother, step ? mixing.means[step - 1] : classes,
                                &mixing.means[step]);
  if (status == PS_OK) status = sum_held(context, &mixing);
  if (status == PS_OK)
    status = ps_wide_init_zero(context, &opinion->scores, classes.rows, classes.width);
  for (int trial = 0; status == PS_OK && trial <= trials->folds; trial++) {
    status = solve_mixing(&mixing, trial, matrix, factors);
    if (status == PS_OK) apply_mixing(context, &mixing, trial, factors, opinion->scores);
  }
  for (int step = 0; step < steps; step++) ps_wide_clear(&mixing.means[step]);
  ps_wide_clear(&mixing.rows);
  free(mixing.centres);
  free(mixing.sums);
  free(matrix);
  free(factors);
  return status == PS_OK ? ps_opinion_hold(trials, opinion) : status;
}
