#include "embed/features.h"

#include "embed/embed.h"
#include "embed/feature-rows.h"
#include "linalg/scaled-operator.h"
#include "linalg/subspace.h"

#include <stdlib.h>
#include <string.h>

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

/* Draws S. With an automatic size, S holds half of the sum of all degrees, as in ps_embed. It is
 * then left empty if it would be too small for the dimension. */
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

/* Turns the subspace's image into Z, and keeps `dim` columns of it. The rows on the left side of a
 * dilation come from the basis. */
static PsStatus weigh_subspace(const PsContext *context, PsShape shape, int dim,
                               PsSubspace *subspace) {
  int64_t order = subspace->basis.width;
  for (int64_t k = 0; k < order * order; k++)
    if (k % order >= dim || subspace->magnitudes[k % order] == 0) subspace->rotation[k] = 0;
  PS_TRY(ps_wide_transform(context, subspace->image, subspace->rotation));
  if (shape.kind == PS_SYMMETRIC) return PS_OK;
  for (int64_t k = 0; k < order * order; k++)
    subspace->rotation[k] *= subspace->magnitudes[k % order];
  PS_TRY(ps_wide_transform(context, subspace->basis, subspace->rotation));
  memcpy(subspace->image.data, subspace->basis.data, (size_t)(shape.left * order) * sizeof(float));
  return PS_OK;
}

/* Whether an eigenvalue is far enough beyond the noise to indicate block structure. */
static bool stands_out(const PsOperator *l, double value) {
  const double margin = 1.2;
  return fabs(value) > margin * l->bulk.low;
}

static PsStatus find_subspace(const PsContext *context, PsOperator *l,
                              const PsEmbedOptions *options, const PsRefit *refit, PsFit *fit,
                              PsSubspace *subspace) {
  /* If more of the messages is renewed, the earlier ones are too poor a start to save passes. */
  const double little_renewal = 0.3;
  if (!refit) {
    PS_TRY(take_subsample(l, options, &fit->subsample));
    return ps_subspace_find(context, l, options->dim, &fit->subsample, options->seed, subspace);
  }
  PsWide guesses = {0};
  PsStatus status = ps_refit_guess(context, refit, l, options->dim, &guesses);
  const double *magnitudes = refit->mean_renewal < little_renewal ? refit->earlier.values : NULL;
  if (status == PS_OK)
    status =
        ps_subspace_resume(context, l, options->dim, &guesses, magnitudes, options->seed, subspace);
  ps_wide_clear(&guesses);
  return status;
}

/* find_rough and find_resolved are the two ways to do step 1. Both leave Z in the subspace's image,
 * and a matrix of the same size in its basis, for use as workspace. */
static PsStatus find_rough(const PsContext *context, PsOperator *l, const PsEmbedOptions *options,
                           const PsRefit *refit, PsFit *fit, PsSubspace *subspace) {
  PS_TRY(find_subspace(context, l, options, refit, fit, subspace));
  int outstanding = 0;
  while (outstanding < subspace->basis.width && stands_out(l, subspace->magnitudes[outstanding]))
    outstanding++;
  if (l->shape.kind == PS_SYMMETRIC && outstanding > 1)
    PS_TRY(ps_subspace_find_signs(context, subspace, outstanding));
  fit->size = fit->subsample.size > 0 ? fit->subsample.size : l->shape.vertices;
  fit->passes = subspace->products;
  fit->embedding = (PsEmbedding){l->shape.vertices, l->shape.kind == PS_DIRECTED, options->dim,
                                 .values = ps_alloc(options->dim, sizeof(double))};
  if (!fit->embedding.values) return PS_NO_MEMORY;
  memcpy(fit->embedding.values, subspace->magnitudes, (size_t)options->dim * sizeof(double));
  return weigh_subspace(context, l->shape, options->dim, subspace);
}

static PsStatus find_resolved(const PsContext *context, PsOperator *l,
                              const PsEmbedOptions *options, PsFit *fit, PsSubspace *subspace) {
  PS_TRY(ps_embed(context, l, options, fit));
  PsEmbedding *x = &fit->embedding;
  PS_TRY(ps_wide_init(&subspace->basis, ps_operator_order(l), x->dim));
  PS_TRY(ps_wide_init(&subspace->image, ps_operator_order(l), x->dim));
  double *roots = subspace->magnitudes = ps_alloc(x->dim, sizeof(double));
  if (!roots) return PS_NO_MEMORY;
  for (int c = 0; c < x->dim; c++) roots[c] = sqrt(fabs(x->values[c]));
  PsWide z = subspace->image;
#pragma omp parallel for num_threads(ps_wide_team(context, z)) schedule(static)
  for (int64_t row = 0; row < z.rows; row++)
    for (int c = 0; c < z.width; c++)
      ps_wide_row(z, row)[c] = c < x->dim ? (float)(roots[c] * ps_embedding_row(x, row)[c]) : 0;
  free(x->positions);
  x->positions = NULL;
  return PS_OK;
}

bool ps_features_are_rough(const PsEmbedOptions *options) {
  return options->method == PS_METHOD_PREDSUB && options->passes == PS_AUTO_PASSES &&
         options->positive == PS_BY_MAGNITUDE && options->accuracy.rule != PS_STOP_EXACT;
}

/* A message is scaled by this power of its sender's gain, which is (degree + tau)^(-1/2). So it
 * shrinks about as the eighth root of the degree. */
static const double HUB_DAMPING = 0.25;

/* Step 3, given the neighbours' means. Z becomes the messages, with each column times its sign. */
static PsStatus form_messages(const PsContext *context, const PsLaplacian *laplacian,
                              const PsEmbedding *x, const float *signs, PsWide means, PsWide z) {
  float *of_mean = ps_alloc(x->dim, sizeof(float));
  if (!of_mean) return PS_NO_MEMORY;
  /* In a column with a clearly negative eigenvalue, neighbours tend to have opposite signs. Adding
   * their mean would cancel the vertex's own coordinate, so it is subtracted instead. */
  for (int c = 0; c < x->dim; c++)
    of_mean[c] = x->values[c] < 0 && stands_out(laplacian->matrix, x->values[c]) ? -1 : 1;
  double most = 0;
  for (int64_t row = 0; row < z.rows; row++) most = fmax(most, laplacian->gains[row]);
#pragma omp parallel for num_threads(ps_wide_team(context, z)) schedule(static)
  for (int64_t row = 0; row < z.rows; row++) {
    float share = (float)pow(laplacian->gains[row] / most, HUB_DAMPING);
    float *own = ps_wide_row(z, row), *mean = ps_wide_row(means, row);
#pragma omp simd
    for (int c = 0; c < x->dim; c++) own[c] = share * signs[c] * (own[c] + of_mean[c] * mean[c]);
  }
  free(of_mean);
  return PS_OK;
}

/* The mean over each row's neighbours, which also serves for the sums of step 4. */
static PsStatus take_means(const PsContext *context, PsOperator *a, PsWide z, PsWide means) {
  double *inverses = ps_inverse_strengths(a);
  PsStatus status =
      inverses
          ? a->methods->multiply_wide(context, a, (PsWideProduct){z, means, 1, .left = inverses})
          : PS_NO_MEMORY;
  free(inverses);
  return status;
}

/* Steps 2 and 3. Z becomes the messages, and `room` is overwritten. */
static PsStatus make_messages(const PsContext *context, PsOperator *a, const PsLaplacian *laplacian,
                              const PsEmbedding *x, PsWide z, PsWide room) {
  float *signs = ps_alloc(z.width, sizeof(float));
  PsStatus status = signs ? ps_progress(context, "smoothing", -1) : PS_NO_MEMORY;
  if (status == PS_OK) status = ps_rows_scale_and_orient(context, z, signs);
  if (status == PS_OK) status = take_means(context, a, z, room);
  if (status == PS_OK) status = form_messages(context, laplacian, x, signs, room, z);
  free(signs);
  return status;
}

/* Takes ownership of the matrix's data, and packs each row down to its first `dim` columns. */
static float *take_columns(PsWide *x, int64_t dim) {
  float *data = x->data;
  for (int64_t row = 1; dim < x->width && row < x->rows; row++)
    memmove(data + row * dim, ps_wide_row(*x, row), (size_t)dim * sizeof(float));
  ps_release(data + x->rows * dim, x->rows * (x->width - dim) * (int64_t)sizeof(float));
  x->data = NULL;
  return data;
}

PsStatus ps_features_refit(const PsContext *context, PsOperator *a, const PsLaplacian *laplacian,
                           const PsEmbedOptions *options, const PsRefit *refit, PsFit *fit,
                           PsMessages *messages) {
  int dim = options->dim;
  PsSubspace subspace = {0};
  PsMessages own = {.centre = ps_alloc(dim, sizeof(double))};
  PsEmbedding *x = &fit->embedding;
  *fit = (PsFit){.method = options->method};
  PsStatus status = !own.centre ? PS_NO_MEMORY
                    : ps_features_are_rough(options)
                        ? find_rough(context, laplacian->matrix, options, refit, fit, &subspace)
                        : find_resolved(context, laplacian->matrix, options, fit, &subspace);
  if (status == PS_OK)
    status = make_messages(context, a, laplacian, x, subspace.image, subspace.basis);
  if (status == PS_OK && refit)
    status = ps_refit_messages(context, refit, dim, ps_features_are_rough(options), subspace.image);
  if (status == PS_OK) status = take_means(context, a, subspace.image, subspace.basis);
  if (status == PS_OK) {
    own.messages = take_columns(&subspace.image, dim);
    if (!messages) {
      free(own.messages);
      own.messages = NULL;
    }
    x->positive = dim;
    x->single = true;
    for (int c = 0; c < dim; c++) x->values[c] = fabs(x->values[c]);
    status = ps_rows_scale_and_centre(context, subspace.basis, x, own.centre);
  }
  ps_subspace_clear(&subspace);
  if (messages)
    *messages = own;
  else
    ps_messages_clear(&own);
  return status;
}

PsStatus ps_features(const PsContext *context, PsOperator *a, const PsLaplacian *laplacian,
                     const PsEmbedOptions *options, PsFit *fit, PsMessages *messages) {
  return ps_features_refit(context, a, laplacian, options, NULL, fit, messages);
}

void ps_features_finish(double *sum, int count, const double *centre) {
  double length = sqrt(ps_dot(sum, sum, count));
  for (int c = 0; length > 0 && c < count; c++) sum[c] = sum[c] / length - centre[c];
}
