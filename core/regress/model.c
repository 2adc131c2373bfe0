#include "regress/model.h"

#include "base/sort.h"
#include "linalg/dense.h"

#include <stdlib.h>
#include <string.h>

/* A column of length 1 is explained by others if they leave no more of it than this. Tables are
 * rounded, so a column that is computed from others is seldom their exact combination. */
static const double EXPLAINED = 1e-4;

PsStatus ps_cohort_is_balanced(const PsCohort *cohort, bool *balanced) {
  const PsDesign *design = &cohort->design;
  if (!(*balanced = ps_cohort_is_plain(cohort))) return PS_OK;
  PsExchange exchange;
  PsStatus status = ps_exchange_init(&exchange, design, 0);
  for (int64_t block = 0; status == PS_OK && block < design->blocks; block++) {
    const int64_t *sizes = exchange.sizes + block * design->groups;
    for (int64_t group = 0, size = 0; group < design->groups; size = ps_max(size, sizes[group++]))
      if (size > 0 && sizes[group] > 0 && sizes[group] != size) *balanced = false;
  }
  ps_exchange_clear(&exchange);
  return status;
}

void ps_linear_model_clear(PsLinearModel *model) {
  free(model->subject);
  free(model->share);
  free(model->starts);
  free(model->group);
  free(model->covariate);
  free(model->predictor);
  free(model->labels);
  free(model->expected);
  free(model->level);
  *model = (PsLinearModel){0};
}

static PsStatus number_subjects(PsLinearModel *model, const PsCohort *cohort, const int *pair) {
  const PsDesign *design = &cohort->design;
  int64_t graphs = design->units;
  int32_t *order = design->block ? ps_order_by_key(design->block, graphs, design->blocks) : NULL;
  int32_t *number = ps_alloc(graphs, sizeof(int32_t)), last_block = -1;
  model->subject = ps_alloc(graphs, sizeof(int32_t));
  model->share = ps_alloc_zero(graphs, sizeof(double));
  model->starts = ps_alloc(graphs + 1, sizeof(int32_t));
  model->group = ps_alloc(graphs, sizeof(int32_t));
  bool ready = number && model->subject && model->share && model->starts && model->group &&
               (order || !design->block);
  for (int64_t k = 0; ready && k < graphs; k++) number[k] = model->subject[k] = -1;
  for (int32_t k = 0; ready && k < graphs; k++) {
    int32_t graph = order ? order[k] : k, group = design->group[graph],
            *own = &number[cohort->subject ? cohort->subject[graph] : graph];
    if (pair && group != pair[0] && group != pair[1]) continue;
    if (ps_design_block(design, graph) != last_block)
      model->starts[model->blocks++] = model->subjects;
    last_block = ps_design_block(design, graph);
    if (*own < 0) *own = model->subjects++;
    model->subject[graph] = *own;
    model->group[*own] = pair ? group == pair[1] : group;
    model->share[*own]++;
  }
  for (int t = 0; ready && t < model->subjects; t++) model->share[t] = 1 / model->share[t];
  if (ready) model->starts[model->blocks] = model->subjects;
  free(order);
  free(number);
  return ready ? PS_OK : PS_NO_MEMORY;
}

static void centre(double *values, int count) {
  double mean = 0;
  for (int t = 0; t < count; t++) mean += values[t] / count;
  for (int t = 0; t < count; t++) values[t] -= mean;
}

static void centre_blocks(const PsLinearModel *model, double *row) {
  for (int block = 0; block < model->blocks; block++)
    centre(row + model->starts[block], model->starts[block + 1] - model->starts[block]);
}

/* Writes each subject's mean of a column, with mean 0 and length 1, or zeros if it is constant.
 * Returns the length that it had. */
static double standardise(const PsLinearModel *model, const double *column, int64_t graphs,
                          double *row) {
  const double rounding = 1e-12;
  double largest = 0;
  for (int64_t graph = 0; graph < graphs; graph++) largest = fmax(largest, fabs(column[graph]));
  memset(row, 0, (size_t)model->subjects * sizeof(double));
  for (int64_t graph = 0; largest > 0 && graph < graphs; graph++)
    if (model->subject[graph] >= 0)
      row[model->subject[graph]] += column[graph] / largest * model->share[model->subject[graph]];
  centre(row, model->subjects);
  double length = sqrt(ps_dot(row, row, model->subjects));
  for (int t = 0; t < model->subjects; t++) row[t] = length > rounding ? row[t] / length : 0;
  return length * largest;
}

static PsStatus take_covariates(PsLinearModel *model, const PsCohort *cohort) {
  int64_t count = model->subjects, graphs = cohort->design.units;
  if (!(model->covariate = ps_alloc(cohort->covariates * count, sizeof(double))))
    return PS_NO_MEMORY;
  for (int k = 0; k < cohort->covariates; k++) {
    standardise(model, cohort->covariate + k * graphs, graphs, model->covariate + k * count);
    centre_blocks(model, model->covariate + k * count);
  }
  model->covariates =
      ps_dense_orthonormalise_rows(model->covariate, cohort->covariates, count, EXPLAINED);
  return PS_OK;
}

/* Writes the predictors, with mean 0 and steps of 1. The first group has no indicator. */
static void list_predictors(PsLinearModel *model, const PsCohort *cohort, double *raw) {
  int64_t count = model->subjects;
  if (cohort->trend) {
    double root = sqrt(fmax(1, (double)count - 1));
    model->deviation = standardise(model, cohort->trend, cohort->design.units, raw) / root;
    for (int t = 0; t < count; t++) raw[t] *= root;
  }
  for (int group = 1; group < model->groups; group++) {
    for (int t = 0; t < count; t++) raw[(group - 1) * count + t] = model->group[t] == group;
    centre(raw + (group - 1) * count, model->subjects);
  }
}

/* Takes the blocks and covariates out of each predictor. `expected` gets what the covariates
 * explain of the predictor of which they explain most. */
static void find_remainders(PsLinearModel *model, int columns, double *rests, double *fitted) {
  int64_t count = model->subjects;
  double within = 0, explained = 0, most = -1;
  for (double *rest = rests; rest < rests + columns * count; rest += count) {
    centre_blocks(model, rest);
    within += ps_dot(rest, rest, count);
    memset(fitted, 0, (size_t)count * sizeof(double));
    for (int k = 0; k < model->covariates; k++) {
      const double *covariate = model->covariate + k * count;
      double along = ps_dot(rest, covariate, count);
      for (int t = 0; t < count; t++) fitted[t] += along * covariate[t];
    }
    for (int t = 0; t < count; t++) rest[t] -= fitted[t];
    double squares = ps_dot(fitted, fitted, count);
    explained += squares;
    if (squares > most) memcpy(model->expected, fitted, (size_t)count * sizeof(double));
    most = fmax(most, squares);
  }
  model->explained = within > 0 ? explained / within : 0;
}

/* The adjusted mean at a setting x of the predictors is the mean of y plus x'b. The estimate of b
 * is (R R')^-1 R y, where the rows of R are the remainders. A small ridge makes that solvable where
 * some groups never share a block. */
static PsStatus weigh_levels(PsLinearModel *model, const double *raw, const double *rests,
                             int columns) {
  const double ridge = 1e-12;
  int64_t count = model->subjects;
  double gram[PS_MOST_GROUPS * PS_MOST_GROUPS], settings[PS_MOST_GROUPS * PS_MOST_GROUPS];
  if (model->groups == 0) settings[0] = -(settings[1] = 0.5);
  for (int t = 0; model->groups > 0 && t < count; t++)
    for (int c = 0; c < columns; c++) settings[model->group[t] * columns + c] = raw[c * count + t];
  ps_dense_inner_products(rests, rests, columns, model->subjects, columns, gram);
  for (int c = 0; model->predictors < columns && c < columns; c++)
    gram[c * columns + c] += ridge * (double)count;
  PS_TRY(ps_dense_solve_positive(columns, gram, model->levels, settings));
  ps_dense_multiply(settings, rests, model->levels, columns, model->subjects, model->level);
  for (int64_t k = 0; k < model->levels * count; k++) model->level[k] += 1.0 / (double)count;
  /* Two groups without covariates keep to their own graphs, weighted as in the contrast. */
  for (int t = 0; model->groups == 2 && model->covariates == 0 && model->step > 0 && t < count; t++)
    for (int group = 0; group < 2; group++)
      model->level[group * count + t] =
          model->group[t] == group ? fabs(rests[t]) / (model->step * model->step) : 0;
  return PS_OK;
}

static bool has_few_values(const double *values, int count) {
  enum { FEW = 5 };
  double seen[FEW];
  for (int t = 0, distinct = 0; t < count; t++) {
    int k = 0;
    while (k < distinct && seen[k] != values[t]) k++;
    if (k == FEW) return false;
    if (k == distinct) seen[distinct++] = values[t];
  }
  return true;
}

/* Takes over `raw` as the labels, if the predictors have few values. */
static void keep_labels(PsLinearModel *model, double **raw, int columns) {
  int64_t count = model->subjects;
  double least = EXPLAINED * sqrt(ps_dot(*raw, *raw, count));
  if (model->groups == 0 && !has_few_values(*raw, model->subjects)) return;
  for (int c = 0; c < columns; c++) centre_blocks(model, *raw + c * count);
  if (ps_dense_orthonormalise_rows(*raw, columns, count, least) != model->predictors) return;
  model->labels = *raw;
  *raw = NULL;
}

static PsStatus take_predictors(PsLinearModel *model, const PsCohort *cohort) {
  int columns = model->levels - 1;
  int64_t count = model->subjects, entries = columns * count;
  double *raw = ps_alloc(2 * entries + count, sizeof(double));
  model->predictor = ps_alloc(entries, sizeof(double));
  model->expected = ps_alloc_zero(count, sizeof(double));
  model->level = ps_alloc(model->levels * count, sizeof(double));
  PsStatus status =
      raw && model->predictor && model->expected && model->level ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) {
    double *rests = raw + entries;
    list_predictors(model, cohort, raw);
    memcpy(rests, raw, (size_t)entries * sizeof(double));
    find_remainders(model, columns, rests, rests + entries);
    memcpy(model->predictor, rests, (size_t)entries * sizeof(double));
    model->predictors = ps_dense_orthonormalise_rows(model->predictor, columns, count,
                                                     EXPLAINED * sqrt(ps_dot(raw, raw, count)));
    model->step = model->predictors > 0 ? sqrt(ps_dot(rests, rests, count)) : 0;
    status = weigh_levels(model, raw, rests, columns);
    keep_labels(model, &raw, columns);
  }
  free(raw);
  return status;
}

static void link_groups(PsLinearModel *model) {
  for (int group = 0; group < model->groups; group++) model->family[group] = group;
  for (int block = 0; block < model->blocks; block++)
    for (int t = model->starts[block] + 1; t < model->starts[block + 1]; t++) {
      int kept = model->family[model->group[t - 1]], joined = model->family[model->group[t]];
      for (int group = 0; kept != joined && group < model->groups; group++)
        if (model->family[group] == joined) model->family[group] = kept;
    }
}

PsStatus ps_linear_model_init(PsLinearModel *model, const PsCohort *cohort, const int *pair) {
  *model = (PsLinearModel){.groups = cohort->trend ? 0 : pair ? 2 : cohort->design.groups};
  model->levels = (int)ps_max(2, model->groups);
  PS_TRY(number_subjects(model, cohort, pair));
  link_groups(model);
  PS_TRY(take_covariates(model, cohort));
  PS_TRY(take_predictors(model, cohort));
  model->freedom = model->subjects - model->blocks - model->covariates - model->predictors;
  return PS_OK;
}
