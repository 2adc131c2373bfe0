#include "embed/features.h"

#include "embed/embed.h"
#include "linalg/panel-rows.h"
#include "linalg/scaled-operator.h"
#include "linalg/subspace.h"

#include <stdlib.h>

enum { DEFAULT_DIM = 128, VERTICES_A_DIMENSION = 4 };

int ps_features_default_dim(PsShape shape) {
  int32_t rank = ps_shape_rank(shape);
  return (int)ps_min(ps_min(DEFAULT_DIM, rank), ps_max(2, rank / VERTICES_A_DIMENSION));
}

void ps_messages_clear(PsMessages *messages) {
  free(messages->messages);
  free(messages->centre);
  *messages = (PsMessages){0};
}

/* Draws S. Unless the options say otherwise it holds half of the edges' ends, as for ps_embed. It
 * is left empty if it would be too small for the dimension. */
static PsStatus take_subsample(const PsOperator *l, const PsEmbedOptions *options, PsSubsample *s) {
  if (options->subsample) return ps_subsample_copy(options->subsample, s);
  bool open = options->size == PS_AUTO_SIZE;
  PsSubsamplePlan plan = {options->sampling, open ? l->shape.vertices : options->size,
                          open ? ps_operator_entries(l) / 2 : 0, options->seed};
  PS_TRY(ps_subsample_draw(l->shape, l->sums, plan, s));
  if (open && ps_shape_rank(ps_shape_restrict(l->shape, s->members, s->size)) < 2 * options->dim)
    ps_subsample_clear(s);
  return PS_OK;
}

/* A basis for the leading eigenvectors of L[S,S], as a matrix of doubles. */
static PsStatus solve_subgraph(const PsContext *context, PsOperator *l, const PsSubsample *s,
                               int columns, uint64_t seed, double **guesses) {
  PsOperator *subgraph = NULL;
  PsSubspace subspace = {0};
  PS_TRY(ps_progress(context, "subsampling", -1));
  PS_TRY(l->methods->induce(context, l, s, &subgraph));
  PsContext quiet = *context;
  quiet.quiet = true;
  PsStatus status = ps_operator_survey(context, subgraph);
  if (status == PS_OK)
    status = ps_subspace_find(&quiet, subgraph, columns, (PsStart){0}, seed, &subspace);
  if (status == PS_OK && !(*guesses = ps_alloc(subspace.basis.rows * columns, sizeof(double))))
    status = PS_NO_MEMORY;
  if (status == PS_OK) ps_panels_to_matrix(context, subspace.basis, columns, *guesses);
  ps_subspace_clear(&subspace);
  ps_operator_free(subgraph);
  return status;
}

/* Turns the subspace's image into Z, and keeps `dim` columns of it. The rows on the left side of a
 * dilation come from the basis. */
static PsStatus weigh_subspace(const PsContext *context, PsShape shape, int dim,
                               PsSubspace *subspace) {
  int64_t order = ps_panels_columns(subspace->basis);
  for (int64_t k = 0; k < order * order; k++)
    if (k % order >= dim || subspace->magnitudes[k % order] == 0) subspace->rotation[k] = 0;
  PS_TRY(ps_panels_transform(context, subspace->image, subspace->rotation, subspace->image));
  if (shape.kind == PS_SYMMETRIC) return PS_OK;
  for (int64_t k = 0; k < order * order; k++)
    subspace->rotation[k] *= subspace->magnitudes[k % order];
  PS_TRY(ps_panels_transform(context, subspace->basis, subspace->rotation, subspace->basis));
  ps_panels_combine(context, 1, subspace->basis, 1, subspace->image);
  return PS_OK;
}

/* Whether an eigenvalue is far enough beyond the noise to stand for blocks. */
static bool stands_out(const PsOperator *l, double value) {
  const double margin = 1.2;
  return fabs(value) > margin * l->bulk.low;
}

/* Both ways to step 1 leave Z in the subspace's image, and room of its size in the basis. */
static PsStatus find_rough(const PsContext *context, PsOperator *l, const PsEmbedOptions *options,
                           PsFit *fit, PsSubspace *subspace) {
  int columns = ps_panels_for(PS_SINGLE, options->dim) * PS_SINGLE_PANEL;
  double *guesses = NULL;
  PsStatus status = take_subsample(l, options, &fit->subsample);
  if (status == PS_OK && fit->subsample.size > 0)
    status = solve_subgraph(context, l, &fit->subsample, columns, options->seed, &guesses);
  if (status == PS_OK)
    status = ps_subspace_find(context, l, columns,
                              (PsStart){guesses, columns, &fit->subsample, .perturbed = true},
                              options->seed, subspace);
  free(guesses);
  PS_TRY(status);
  int outstanding = 0;
  while (outstanding < columns && stands_out(l, subspace->magnitudes[outstanding])) outstanding++;
  if (l->shape.kind == PS_SYMMETRIC && outstanding > 1)
    PS_TRY(ps_subspace_find_signs(context, subspace, outstanding));
  fit->size = fit->subsample.size > 0 ? fit->subsample.size : l->shape.vertices;
  fit->passes = subspace->products;
  fit->embedding = (PsEmbedding){l->shape.vertices,
                                 l->shape.kind == PS_DIRECTED,
                                 options->dim,
                                 0,
                                 ps_alloc(options->dim, sizeof(double)),
                                 ps_alloc(ps_operator_order(l) * options->dim, sizeof(double))};
  if (!fit->embedding.values || !fit->embedding.positions) return PS_NO_MEMORY;
  memcpy(fit->embedding.values, subspace->magnitudes, (size_t)options->dim * sizeof(double));
  return weigh_subspace(context, l->shape, options->dim, subspace);
}

static PsStatus find_resolved(const PsContext *context, PsOperator *l,
                              const PsEmbedOptions *options, PsFit *fit, PsSubspace *subspace) {
  PS_TRY(ps_embed(context, l, options, fit));
  PsEmbedding *x = &fit->embedding;
  int count = ps_panels_for(PS_SINGLE, x->dim);
  PS_TRY(ps_panels_init(&subspace->basis, PS_SINGLE, ps_operator_order(l), count));
  PS_TRY(ps_panels_init(&subspace->image, PS_SINGLE, ps_operator_order(l), count));
  double *roots = subspace->magnitudes = ps_alloc(x->dim, sizeof(double));
  if (!roots) return PS_NO_MEMORY;
  for (int c = 0; c < x->dim; c++) roots[c] = sqrt(fabs(x->values[c]));
  ps_panels_from_matrix(context, x->positions, x->dim, roots, subspace->image);
  return PS_OK;
}

static bool may_be_rough(const PsEmbedOptions *options) {
  return options->method == PS_METHOD_PREDSUB && options->passes == PS_AUTO_PASSES &&
         options->positive == PS_BY_MAGNITUDE && options->accuracy.rule != PS_STOP_EXACT;
}

/* A message falls with this power of its sender's gain, so about as the eighth root of its degree.
 */
static const double HUB_DAMPING = 0.25;

/* Steps 2 to 4 but for the centring. Z becomes the messages, and `sums` the features. */
static PsStatus pass_messages(const PsContext *context, PsOperator *a, const PsLaplacian *laplacian,
                              const PsEmbedding *x, PsPanels z, PsPanels sums) {
  const double *gains = laplacian->gains;
  double *inverses = ps_inverse_strengths(a), *shares = ps_alloc(z.rows, sizeof(double));
  PsScaledProduct mean = {a, inverses};
  PsStatus status = inverses && shares ? ps_progress(context, "smoothing", -1) : PS_NO_MEMORY;
  if (status == PS_OK) {
    ps_panels_unit_rows(context, z);
    status = ps_scaled_multiply(context, &mean, z, sums);
  }
  if (status == PS_OK) {
    double most = 0;
    for (int64_t row = 0; row < z.rows; row++) most = fmax(most, gains[row]);
    for (int64_t row = 0; row < z.rows; row++) shares[row] = pow(gains[row] / most, HUB_DAMPING);
    /* Where neighbours are opposites, their mean would cancel a vertex's own coordinate. */
    for (int c = 0; c < x->dim; c++)
      if (x->values[c] < 0 && stands_out(laplacian->matrix, x->values[c]))
        for (int64_t row = 0; row < z.rows; row++)
          ps_panels_set(sums, row, c, -ps_panels_get(sums, row, c));
    ps_panels_combine(context, 1, sums, 1, z);
    ps_panels_scale_rows(context, shares, z, z);
    status = ps_scaled_multiply(context, &mean, z, sums);
  }
  if (status == PS_OK) ps_panels_unit_rows(context, sums);
  ps_scaled_product_clear(&mean);
  free(inverses);
  free(shares);
  return status;
}

static bool is_zero(const double *row, int dim) {
  for (int c = 0; c < dim; c++)
    if (row[c] != 0) return false;
  return true;
}

/* Subtracts from the rows that are not zero their mean. */
static PsStatus centre_rows(const PsContext *context, PsEmbedding *x, double *centre) {
  int64_t rows = ps_embedding_rows(x), dim = x->dim, count = 0;
  int stripes = ps_stripe_count(rows), team = ps_team(context, ps_threads_for(context, rows * dim));
  double *sums = ps_alloc_zero(stripes * dim, sizeof(double));
  if (!sums) return PS_NO_MEMORY;
#pragma omp parallel for num_threads(team) schedule(static) reduction(+ : count)
  for (int stripe = 0; stripe < stripes; stripe++)
    for (int64_t row = rows * stripe / stripes; row < rows * (stripe + 1) / stripes; row++) {
      count += !is_zero(ps_embedding_row(x, row), x->dim);
      for (int64_t c = 0; c < dim; c++) sums[stripe * dim + c] += ps_embedding_row(x, row)[c];
    }
  for (int64_t k = 0; count > 0 && k < stripes * dim; k++)
    centre[k % dim] += sums[k] / (double)count;
  free(sums);
#pragma omp parallel for num_threads(team) schedule(static)
  for (int64_t row = 0; row < rows; row++)
    if (!is_zero(ps_embedding_row(x, row), x->dim))
      for (int64_t c = 0; c < dim; c++) ps_embedding_row(x, row)[c] -= centre[c];
  return PS_OK;
}

PsStatus ps_features(const PsContext *context, PsOperator *a, const PsLaplacian *laplacian,
                     const PsEmbedOptions *options, PsFit *fit, PsMessages *messages) {
  int dim = options->dim;
  PsSubspace subspace = {0};
  PsMessages own = {.centre = ps_alloc_zero(dim, sizeof(double))};
  *fit = (PsFit){.method = options->method};
  PsStatus status = !own.centre ? PS_NO_MEMORY
                    : may_be_rough(options)
                        ? find_rough(context, laplacian->matrix, options, fit, &subspace)
                        : find_resolved(context, laplacian->matrix, options, fit, &subspace);
  if (status == PS_OK)
    status = pass_messages(context, a, laplacian, &fit->embedding, subspace.image, subspace.basis);
  if (status == PS_OK) {
    fit->embedding.positive = dim;
    fit->embedding.single = true;
    for (int c = 0; c < dim; c++) fit->embedding.values[c] = fabs(fit->embedding.values[c]);
    ps_panels_to_matrix(context, subspace.basis, dim, fit->embedding.positions);
    free(subspace.basis.data);
    subspace.basis.data = NULL;
    status = centre_rows(context, &fit->embedding, own.centre);
  }
  if (status == PS_OK && messages &&
      !(own.messages = ps_alloc(subspace.image.rows * dim, sizeof(double))))
    status = PS_NO_MEMORY;
  if (own.messages) ps_panels_to_matrix(context, subspace.image, dim, own.messages);
  ps_subspace_clear(&subspace);
  if (messages)
    *messages = own;
  else
    ps_messages_clear(&own);
  return status;
}

void ps_features_finish(PsEmbedding *sums, const double *centre) {
  for (int64_t row = 0; row < ps_embedding_rows(sums); row++) {
    double *x = ps_embedding_row(sums, row), length = sqrt(ps_dot(x, x, sums->dim));
    for (int c = 0; length > 0 && c < sums->dim; c++) x[c] = x[c] / length - centre[c];
  }
}
