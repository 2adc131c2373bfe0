#include "analyse/community-start.h"

#include "embed/dimension.h"
#include "embed/laplacian.h"
#include "linalg/noise.h"
#include "linalg/panel-rows.h"
#include "linalg/scaled-operator.h"

#include <stdlib.h>

/* Rough eigenvectors are enough, as k-means and the likelihood follow. */
static const PsStopping ROUGHLY = {PS_STOP_FIT, 0.15, 8};

enum { FEW_VECTORS = 12 }; /* enough to see whether the general model is called for */

/* Eigenvectors beyond the K-th still help to part communities. A graph gets this many, or a third
 * of its vertices. */
enum { VECTORS = 32, VERTICES_A_VECTOR = 3 };

/* A block model leaves a gap between its eigenvalues and those of noise. In a real graph they
 * mostly run into each other. */
static const double EVIDENT_GAP = 1.15;

/* Weak communities have no clear eigenvalue. So a search starts with this many groups for each that
 * is, and merges them later. */
static const double SURPLUS = 1.5;

enum { MOST_SMOOTHING = 16 };

/* Communities can be found from fewer eigenvectors than they number. Beyond this many rows that is
 * worth the risk of missing a weak one, as the eigenvectors are most of the work. */
enum { MANY_ROWS = 100000 };

typedef struct {
  const PsCommunityOptions *options;
  PsBlockFit *fit;
  int32_t members; /* the vertices that get a group */
  PsLaplacian laplacian;
  PsSolver *solver;
  PsSpectrum spectrum;
  PsScree scree;
  PsPanels rows; /* what k-means sees */
} Job;

/* The components whose vertices get no group are left out of the Laplacian. */
static PsStatus make_laplacian(const PsContext *context, Job *job) {
  _Static_assert(PS_NO_GROUP < 0, "the Laplacian leaves out negative labels");
  const int32_t *labels = job->fit->labels;
  for (int32_t vertex = 0; vertex < job->fit->a->shape.vertices; vertex++)
    job->members += labels[vertex] != PS_NO_GROUP;
  return ps_laplacian_init(context, job->fit->a, (PsRegularisation){PS_AUTO_TAU, 1, labels},
                           &job->laplacian);
}

static bool has_evident_gap(const PsScree *scree) {
  int clear = scree->signal;
  return clear > 1 && clear < scree->count &&
         fabs(scree->values[clear - 1]) >= EVIDENT_GAP * fabs(scree->values[clear]);
}

/* Whether the first `count` eigenvalues, the largest aside, are more negative than positive. Edges
 * then run between groups more than within them. */
static bool is_disassortative(const PsScree *scree, int count) {
  double balance = 0;
  if (ps_min(count, scree->signal) < 2) return false;
  for (int k = 0; k < ps_min(count, scree->signal); k++)
    balance += scree->values[k] * fabs(scree->values[k]);
  /* The largest is positive, but in a bipartite graph its mirror image may come first. */
  return balance < (1 - 1e-3) * scree->values[0] * scree->values[0];
}

static int count_positive(const PsScree *scree) {
  int positive = 0;
  for (int k = 0; k < scree->signal; k++) positive += scree->values[k] > 0;
  return positive;
}

/* Whether the eigenvalues call for the general model. A gap says that the graph has just so many
 * blocks, unless more communities than that are asked for. */
static bool looks_general(const Job *job) {
  const PsScree *scree = &job->scree;
  int given = job->options->groups;
  bool finer = given > scree->signal && count_positive(scree) == scree->signal &&
               job->fit->a->shape.kind == PS_SYMMETRIC;
  return (has_evident_gap(scree) && !finer) ||
         is_disassortative(scree, given > 0 ? given : scree->signal);
}

static PsStatus search(const PsContext *context, Job *job, int cap) {
  PsEmbedOptions options = {.most_dim = cap, .positive = PS_BY_MAGNITUDE};
  return ps_dimension_choose(context, job->laplacian.matrix, &options, job->solver, ROUGHLY,
                             &job->spectrum, &job->scree);
}

/* The levels of noise allow for its swings in a small graph, and so hide its communities. This asks
 * whether the second eigenvalue would be clear without that allowance. The merging then decides. */
static bool has_marginal_split(const Job *job) {
  const PsScree *scree = &job->scree;
  double allowance = ps_noise_allowance(job->laplacian.matrix);
  for (int k = 1; k < scree->count; k++)
    if (scree->values[k] > 0) return scree->values[k] * allowance > scree->levels[k];
  return false;
}

/* The levels of noise are too high for a sparse graph, as they count paths that turn back. The
 * Bethe Hessian (r^2 - 1) I - r A + D does not, and is negative along as many directions as there
 * are communities (Saade, Krzakala and Zdeborova 2014). Here r^2 is the mean number of edges that
 * lead on from an edge. This counts the eigenvectors along which it is negative. */
static int count_sparse_signal(const Job *job) {
  const PsOperator *a = job->fit->a;
  const PsSpectrum *spectrum = &job->spectrum;
  const double *gains = job->laplacian.gains, unit = job->fit->unit;
  double ends = 0, onward = 0;
  for (int64_t row = 0; row < spectrum->rows; row++) {
    double degree = gains[row] > 0 ? ps_row_moments(a->sums, row).absolute / unit : 0;
    ends += degree;
    onward += degree * (degree - 1);
  }
  double square = onward / ends, margin = 1 + 0.5 * pow(job->members, -0.5);
  int count = 0;
  for (int k = 0; job->fit->unweighted && square > 1 && k < spectrum->count; k++) {
    double diagonal = 0;
    for (int64_t row = 0; row < spectrum->rows; row++)
      diagonal += pow(gains[row] * spectrum->vectors[row * spectrum->count + k], 2) *
                  ((square - 1) * unit + ps_row_moments(a->sums, row).absolute);
    count += sqrt(square) * spectrum->values[k] > margin * diagonal;
  }
  return count;
}

/* Sets the model and the number of groups. At first the search stops at `vectors`. */
static PsStatus choose_model(const PsContext *context, Job *job, int vectors, bool *capped) {
  const PsCommunityOptions *options = job->options;
  const PsScree *scree = &job->scree;
  PsBlockFit *fit = job->fit;
  PS_TRY(search(context, job, vectors));
  fit->general = !options->planted && looks_general(job);
  if (options->only_general && fit->a->shape.kind == PS_SYMMETRIC)
    fit->general &= count_positive(scree) < scree->signal;
  if (!fit->general && (options->only_general || fit->a->shape.kind == PS_DIRECTED))
    fit->groups = 1;
  else
    fit->groups = options->groups;
  if (fit->groups > 0) return PS_OK;
  bool more = scree->signal > vectors;
  if (fit->general && more) PS_TRY(search(context, job, (int)ps_max(vectors, options->most)));
  int positive = count_positive(scree);
  if (positive < 2 && has_marginal_split(job)) positive = 2;
  int groups = fit->general   ? scree->signal
               : more         ? options->most + 1
               : positive > 1 ? (int)ceil(SURPLUS * positive)
                              : 1;
  if (!fit->general && !more) groups = (int)ps_max(groups, count_sparse_signal(job));
  *capped = groups > options->most;
  fit->groups = (int)ps_max(1, ps_min(ps_min(groups, options->most), job->members));
  return PS_OK;
}

/* Fills the rows with the first `count` eigenvectors. Those after the first `full` count less, by
 * the square of their value. */
static PsStatus take_vectors(const PsContext *context, Job *job, int count, int full) {
  const PsSpectrum *spectrum = &job->spectrum;
  double *weights = ps_alloc_zero(spectrum->count, sizeof(double));
  PsStatus status = weights ? ps_panels_init(&job->rows, PS_SINGLE, spectrum->rows,
                                             ps_panels_for(PS_SINGLE, count))
                            : PS_NO_MEMORY;
  for (int k = 0; status == PS_OK && k < count; k++) {
    double value = job->fit->general ? fabs(spectrum->values[k]) : fmax(0, spectrum->values[k]);
    double last = fabs(spectrum->values[full - 1]);
    weights[k] = value == 0 ? 0 : value >= last ? 1 : pow(value / last, 2);
  }
  if (status == PS_OK)
    ps_panels_from_matrix(context, spectrum->vectors, spectrum->count, weights, job->rows);
  free(weights);
  return status;
}

/* Gives each vertex of a directed graph one row, with its two side by side. */
static PsStatus join_sides(PsPanels *x, PsShape shape) {
  if (shape.kind != PS_DIRECTED) return PS_OK;
  PsPanels joined;
  PS_TRY(ps_panels_init(&joined, PS_SINGLE, shape.vertices, 2 * x->count));
  for (int p = 0; p < joined.count; p++)
    memcpy(ps_panels_row(joined, p, 0), ps_panels_row(*x, p / 2, (int64_t)p % 2 * shape.vertices),
           (size_t)shape.vertices * PS_PANEL_ROW_BYTES);
  free(x->data);
  *x = joined;
  return PS_OK;
}

/* Averages each row with its neighbours', which spreads what an eigenvector says of a community's
 * core to all of it. The steps end before they would halve the K-th eigenvector. */
static PsStatus smooth(const PsContext *context, Job *job, double kth_value) {
  PsOperator *a = job->fit->a;
  double kept = (1 + fmin(1 - 1e-9, fabs(kth_value / job->spectrum.values[0]))) / 2;
  int steps = (int)fmin(MOST_SMOOTHING, log(0.5) / log(kept));
  double *inverses = ps_inverse_strengths(a);
  PsScaledProduct mean = {a, inverses};
  PsPanels means = {0};
  PsStatus status =
      inverses ? ps_panels_init(&means, PS_SINGLE, job->rows.rows, job->rows.count) : PS_NO_MEMORY;
  for (int step = 0; status == PS_OK && step < steps; step++) {
    status = ps_scaled_multiply(context, &mean, job->rows, means);
    if (status != PS_OK) break;
    ps_panels_combine(context, 1, means, 1, job->rows);
    ps_panels_unit_rows(context, job->rows);
    status = ps_progress(context, "smoothing", (step + 1.0) / steps);
  }
  ps_scaled_product_clear(&mean);
  free(means.data);
  free(inverses);
  return status;
}

/* For the general model: the eigenvectors that stand clear of noise, whatever their sign. */
static PsStatus place_for_blocks(const PsContext *context, Job *job) {
  int count = (int)ps_min(job->scree.signal, job->fit->groups);
  PS_TRY(take_vectors(context, job, count, count));
  PS_TRY(join_sides(&job->rows, job->fit->a->shape));
  ps_panels_unit_rows(context, job->rows);
  return PS_OK;
}

/* For the planted partition: many of the positive ones, smoothed. */
static PsStatus place_for_communities(const PsContext *context, Job *job, int count) {
  PS_TRY(ps_solver_finish(job->solver, (PsWanted){count, count}, &job->spectrum));
  int full = (int)ps_min(job->fit->groups, count);
  while (full > 1 && job->spectrum.values[full - 1] <= 0) full--;
  PS_TRY(take_vectors(context, job, count, full));
  ps_panels_unit_rows(context, job->rows);
  return smooth(context, job, job->spectrum.values[full - 1]);
}

static PsStatus start(const PsContext *context, Job *job, bool *capped) {
  const PsCommunityOptions *options = job->options;
  PsBlockFit *fit = job->fit;
  PS_TRY(make_laplacian(context, job));
  PsOperator *l = job->laplacian.matrix;
  int vectors =
      (int)(options->groups > 0 ? ps_max(VECTORS, options->groups)
                                : ps_max(ps_min(VECTORS, options->most), options->most / 2));
  int most = ps_dimension_most_pairs(
      l->shape, &(PsEmbedOptions){.most_dim = (int)ps_max(vectors, options->most)});
  job->solver = ps_solver_new(context, l, (PsSolverPlan){most, ROUGHLY, .seed = options->seed});
  if (!job->solver) return PS_NO_MEMORY;
  int searched = ps_operator_order(l) <= MANY_ROWS ? (int)ps_max(vectors, options->most) : vectors;
  PS_TRY(choose_model(context, job, options->only_general ? FEW_VECTORS : searched, capped));
  if (fit->groups == 1) return PS_OK;
  int count =
      (int)ps_min(ps_min(most, vectors), ps_max(fit->groups, job->members / VERTICES_A_VECTOR));
  PS_TRY(fit->general ? place_for_blocks(context, job)
                      : place_for_communities(context, job, count));
  return ps_k_means(context, job->rows, fit->a->shape.vertices, fit->groups, options->seed,
                    fit->labels);
}

PsStatus ps_community_start(const PsContext *context, const PsCommunityOptions *options,
                            PsBlockFit *fit, bool *capped) {
  Job job = {options, fit};
  PsStatus status = start(context, &job, capped);
  ps_solver_free(job.solver);
  ps_laplacian_clear(&job.laplacian);
  ps_spectrum_clear(&job.spectrum);
  free(job.scree.values);
  free(job.scree.levels);
  free(job.rows.data);
  return status;
}
