#include "label/ridge.h"

#include "base/tasks.h"
#include "linalg/dense.h"

/* The rows have a length of about 1, so a penalty is like so many more rows without a signal. */
static const double PENALTIES[] = {0.03, 1, 10, 100}, PENALTY_OF_GUESSES = 10;

void ps_regression_clear(PsRegression *regression) {
  ps_wide_clear(&regression->rows);
  free(regression->means);
  free(regression->grams);
  free(regression->crosses);
  *regression = (PsRegression){0};
}

/* Gathers the rows, and makes room for `count` of each kind of sum. */
static PsStatus prepare(const int32_t *vertices, int32_t rows, int count, int targets,
                        PsRegression *regression) {
  int64_t order = regression->profile->starts[PS_BLOCKS];
  regression->cross_width = (int)ps_ceil_div(targets, PS_LINE) * PS_LINE;
  regression->means = ps_alloc(order, sizeof(float));
  regression->grams = ps_alloc(count * order * order, sizeof(double));
  regression->crosses = ps_alloc(count * order * regression->cross_width, sizeof(float));
  if (!regression->means || !regression->grams || !regression->crosses) return PS_NO_MEMORY;
  PS_TRY(ps_profile_gather(regression->profile, vertices, rows, &regression->rows));
  return ps_wide_centre(regression->rows, regression->means);
}

PsStatus ps_regression_of_labels(const PsContext *context, const PsLessons *lessons,
                                 PsRegression *regression) {
  const PsTrials *trials = regression->trials;
  int last = trials->folds;
  PsWide targets = {0};
  PS_TRY(prepare(lessons->vertices, lessons->count, last + 1, trials->classes, regression));
  PsStatus status = ps_wide_init_zero(context, &targets, lessons->count, trials->classes);
  for (int32_t k = 0; status == PS_OK && k < lessons->count; k++)
    for (int c = 0; c < trials->classes; c++)
      ps_wide_row(targets, k)[c] =
          (float)ps_trials_truth(trials, lessons->places[k])[c] - trials->shares[c];
  int64_t order = regression->rows.width, size = order * order, cross_size = order * targets.width;
  double *grams = regression->grams;
  float *crosses = regression->crosses;
  for (int fold = 0; status == PS_OK && fold <= last; fold++) {
    int32_t first = lessons->starts[fold], end = lessons->starts[fold + 1];
    PsWide rows = ps_wide_rows(regression->rows, first, end);
    status = ps_wide_symmetric_dots(context, rows, rows, grams + fold * size);
    if (status == PS_OK)
      status = ps_wide_cross(context, rows, ps_wide_rows(targets, first, end),
                             crosses + fold * cross_size);
  }
  ps_wide_clear(&targets);
  PS_TRY(status);
  /* The last trial gets the sum over all folds, and each other that sum less its own fold. */
  for (int64_t k = 0; k < last * size; k++) grams[last * size + k % size] += grams[k];
  for (int64_t k = 0; k < last * size; k++) grams[k] = grams[last * size + k % size] - grams[k];
  float *total = crosses + last * cross_size;
  for (int64_t k = 0; k < last * cross_size; k++) total[k % cross_size] += crosses[k];
  for (int64_t k = 0; k < last * cross_size; k++) crosses[k] = total[k % cross_size] - crosses[k];
  return PS_OK;
}

PsStatus ps_regression_of_guesses(const PsContext *context, const int32_t *vertices, int32_t count,
                                  PsRegression *regression) {
  PS_TRY(prepare(vertices, count, 1, ps_trials_columns(regression->trials), regression));
  return ps_wide_symmetric_dots(context, regression->rows, regression->rows, regression->grams);
}

PsStatus ps_regression_take_guesses(const PsContext *context, const int32_t *vertices,
                                    PsWide guesses, PsRegression *regression) {
  PsWide targets = {0};
  PS_TRY(ps_wide_init(&targets, regression->rows.rows, guesses.width));
  for (int64_t k = 0; k < targets.rows; k++)
    memcpy(ps_wide_row(targets, k), ps_wide_row(guesses, vertices[k]),
           (size_t)targets.width * sizeof(float));
  PsStatus status = ps_wide_cross(context, regression->rows, targets, regression->crosses);
  ps_wide_clear(&targets);
  return status;
}

typedef struct {
  const PsRegression *regression;
  int blocks;
  double penalty;
  int targets; /* of each system of equations */
  PsWide factors;
} Job;

/* Solves system `index`, and fills its columns of the factors. The column of ones takes what
 * centring left out. */
static PsStatus solve(const PsContext *context, const void *data, int index, double *unused) {
  const Job *job = data;
  const PsRegression *regression = job->regression;
  int64_t all = regression->rows.width, order = 0, targets = job->targets;
  int32_t *columns = ps_alloc(all, sizeof(int32_t));
  for (int block = 0; columns && block < PS_BLOCKS; block++)
    for (int c = 0; job->blocks >> block & 1 && c < regression->profile->of[block].width; c++)
      columns[order++] = regression->profile->starts[block] + c;
  double *matrix = ps_alloc(order * (order + targets), sizeof(double));
  PsStatus status = columns && matrix ? PS_OK : PS_NO_MEMORY;
  double *sides = status == PS_OK ? matrix + order * order : NULL;
  for (int64_t i = 0; status == PS_OK && i < order; i++) {
    int64_t row = index * all + columns[i];
    for (int64_t j = 0; j < order; j++)
      matrix[i * order + j] = regression->grams[row * all + columns[j]];
    matrix[i * order + i] += job->penalty;
    for (int64_t c = 0; c < targets; c++)
      sides[c * order + i] = regression->crosses[row * regression->cross_width + c];
  }
  if (status == PS_OK) status = ps_dense_solve_positive((int)order, matrix, (int)targets, sides);
  for (int64_t c = 0; status == PS_OK && c < targets; c++) {
    double constant = 0;
    for (int64_t i = 0; i < order; i++) {
      ps_wide_row(job->factors, columns[i])[index * targets + c] = (float)sides[c * order + i];
      constant -= regression->means[columns[i]] * sides[c * order + i];
    }
    job->factors.data[index * targets + c] = (float)constant;
  }
  free(columns);
  free(matrix);
  return status;
}

static PsStatus score_held(const PsContext *context, const PsRegression *regression,
                           PsOpinion *opinion) {
  const PsTrials *trials = regression->trials;
  int64_t classes = trials->classes, held = ps_trials_held(trials);
  PsWide scores = {0};
  PS_TRY(ps_wide_init_zero(context, &scores, held, opinion->factors.width));
  PsStatus status = ps_wide_add_product(context, regression->held, opinion->factors.data, scores);
  if (!(opinion->held = ps_alloc(held * classes, sizeof(float)))) status = PS_NO_MEMORY;
  for (int32_t k = 0; status == PS_OK && k < held; k++)
    memcpy(opinion->held + k * classes,
           ps_wide_row(scores, k) + ps_trials_fold(trials, k) * classes,
           (size_t)classes * sizeof(float));
  ps_wide_clear(&scores);
  return status;
}

static PsStatus regress(const PsContext *context, Job job, int systems, PsOpinion *opinion) {
  PS_TRY(ps_wide_init_zero(context, &opinion->factors, job.regression->rows.width,
                           systems * job.targets));
  job.factors = opinion->factors;
  PS_TRY(ps_tasks_run(context, NULL, solve, &job, systems, 0, NULL));
  return score_held(context, job.regression, opinion);
}

PsStatus ps_regress_labels(const PsContext *context, const PsRegression *regression, int blocks,
                           PsOpinion *opinion) {
  const PsTrials *trials = regression->trials;
  PsStatus status = PS_OK;
  /* The scale of the scores does not matter, as the mixture sets it. */
  for (size_t k = 0; status == PS_OK && k < sizeof PENALTIES / sizeof *PENALTIES; k++) {
    PsOpinion other = {opinion->source};
    status = regress(context, (Job){regression, blocks, PENALTIES[k], trials->classes},
                     trials->folds + 1, &other);
    if (status == PS_OK && (k == 0 || ps_trials_agreement(trials, other.held) >
                                          ps_trials_agreement(trials, opinion->held))) {
      PsOpinion worse = *opinion;
      *opinion = other;
      other = worse;
    }
    ps_opinion_clear(&other);
  }
  return status;
}

PsStatus ps_regress_guesses(const PsContext *context, const PsRegression *regression, int blocks,
                            PsOpinion *opinion) {
  Job job = {regression, blocks, PENALTY_OF_GUESSES, ps_trials_columns(regression->trials)};
  return regress(context, job, 1, opinion);
}
