#include "embed/embed.h"

#include "embed/algorithm1.h"
#include "embed/ase.h"
#include "embed/estss.h"
#include "embed/refine.h"
#include "linalg/graph-operator.h"
#include "linalg/sum-operator.h"

#include <math.h>
#include <stdlib.h>

/* Below this mean degree the leading eigenvectors of a subgraph describe its densest spots more
 * than the graph that it came from. */
static const double LEAST_DEGREE = 10;

/* A subgraph's mean degree is about proportional to its size. The size is grown by GROWTH_MARGIN
 * more than that predicts, so that one step is usually enough. One step grows it by at most
 * MOST_GROWTH, because a prediction from very few edges is unreliable. */
static const double GROWTH_MARGIN = 1.1, MOST_GROWTH = 16;

/* A subgraph needs this many vertices for each dimension. */
enum { VERTICES_A_DIMENSION = 4 };

static bool refines_until_fit(const PsEmbedOptions *options) {
  return options->passes == PS_AUTO_PASSES && options->method == PS_METHOD_PREDSUB;
}

static bool refines(const PsEmbedOptions *options) {
  return options->passes > 0 || refines_until_fit(options);
}

bool ps_embed_will_multiply(const PsEmbedOptions *options) {
  return refines(options) || options->method == PS_METHOD_ASE;
}

static bool size_is_open(const PsEmbedOptions *options) {
  return !options->subsample && options->size == PS_AUTO_SIZE;
}

/* Whether the subgraph's solution may be rough. It may if it only starts automatic passes, which
 * converge from any start. Under the exact stopping rule, as when the user gives a tolerance, the
 * subgraph is instead solved exactly, or replaced by an exact ASE of the whole graph. */
static bool start_may_be_rough(const PsEmbedOptions *options) {
  return refines_until_fit(options) && options->accuracy.rule != PS_STOP_EXACT;
}

/* Draws S at the fit's size, or copies the given one. For a rough start with an automatic size, the
 * draw stops once S holds half of the sum of all degrees. A[S,S] then has about a quarter of the
 * edges. A larger subgraph would cost more than the passes that it saves. */
static PsStatus take_subsample(const PsContext *context, PsOperator *a,
                               const PsEmbedOptions *options, PsFit *fit) {
  if (refines(options) || (!options->subsample && options->sampling != PS_SAMPLING_UNIFORM))
    PS_TRY(ps_operator_survey(context, a));
  PS_TRY(ps_progress(context, "subsampling", -1));
  PsSubsamplePlan plan = {options->sampling, fit->size, 0, options->seed};
  if (size_is_open(options) && start_may_be_rough(options))
    plan.most_ends = ps_operator_entries(a) / 2;
  PS_TRY(options->subsample ? ps_subsample_copy(options->subsample, &fit->subsample)
                            : ps_subsample_draw(a->shape, a->sums, plan, &fit->subsample));
  fit->size = fit->subsample.size;
  return PS_OK;
}

/* The factor by which the size must grow for the subgraph to be dense enough; 1 if it is. */
static double growth_needed(const PsOperator *subgraph) {
  double degree = (double)ps_operator_entries(subgraph) / subgraph->shape.vertices;
  return degree < LEAST_DEGREE ? fmin(MOST_GROWTH, GROWTH_MARGIN * LEAST_DEGREE / degree) : 1;
}

static PsStatus estimate(const PsContext *context, PsOperator *a, PsOperator *subgraph,
                         const PsEmbedOptions *options, PsFit *fit) {
  if (options->method == PS_METHOD_ESTSS) {
    PsSubsamplePlan overlap = {options->sampling,
                               ps_estss_overlap(a->shape.vertices, fit->size, options->parts), 0,
                               options->seed};
    if (!options->subsample) PS_TRY(ps_subsample_draw(a->shape, a->sums, overlap, &fit->subsample));
    PS_TRY(ps_estss(context, a, options, fit));
    return refines(options) ? ps_refine_embedding(context, a, options, fit) : PS_OK;
  }
  if (!refines(options)) return ps_predsub(context, a, subgraph, options, fit);
  bool useless = size_is_open(options) && ps_operator_entries(subgraph) == 0;
  return ps_refine_from_subgraph(context, a, useless ? NULL : subgraph, options, fit);
}

/* Whether the subgraph suggested too low an automatic dimension. A fixed number of passes refines
 * only the columns that the subgraph gave. If all of these prove to be signal in the whole graph,
 * there may be more. */
static bool subgraph_saw_too_little(const PsEmbedOptions *options, const PsFit *fit) {
  return options->passes > 0 && options->method == PS_METHOD_PREDSUB &&
         options->dim == PS_AUTO_DIM && fit->scree.signal == fit->scree.count &&
         fit->scree.signal <= options->most_dim;
}

/* Tries to embed with a subsample of the fit's size. If an automatic size proves too small, sets
 * `growth` to the factor, above 1, by which to raise it. */
static PsStatus try_size(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                         PsFit *fit, double *growth) {
  int32_t asked = fit->size;
  PsOperator *subgraph = NULL;
  PS_TRY(take_subsample(context, a, options, fit));
  PsStatus status = a->methods->induce(context, a, &fit->subsample, &subgraph);
  if (status == PS_OK) status = ps_operator_survey(context, subgraph);
  *growth = status == PS_OK && size_is_open(options) ? growth_needed(subgraph) : 1;
  /* For a rough start, accept a sparse subgraph rather than a costly one. Stop growing if the draw
   * hit its limit on the degrees, or if the size would reach half the vertices. */
  if (start_may_be_rough(options) &&
      (fit->size < asked || 2 * ceil(asked * *growth) >= a->shape.vertices))
    *growth = 1;
  if (status == PS_OK && *growth == 1) status = estimate(context, a, subgraph, options, fit);
  if (status == PS_OK && size_is_open(options) && subgraph_saw_too_little(options, fit))
    *growth = 2;
  ps_operator_free(subgraph);
  return status;
}

static bool subsample_pays(const PsOperator *a, const PsEmbedOptions *options, double size) {
  return options->method != PS_METHOD_ASE &&
         (!size_is_open(options) ||
          (2 * size < a->shape.vertices && size >= VERTICES_A_DIMENSION * options->dim));
}

static PsStatus embed(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                      PsFit *fit) {
  int32_t vertices = a->shape.vertices;
  double size = size_is_open(options) ? ps_subsample_default_size(vertices) : options->size;
  if (size_is_open(options) && options->method == PS_METHOD_ESTSS)
    size = fmax(size, 2.0 * vertices / options->parts); /* an overlap as large as a part */

  if (size_is_open(options) && start_may_be_rough(options) && !options->fixed_sampling &&
      subsample_pays(a, options, size)) {
    PS_TRY(ps_refine_on_hubs(context, a, options, fit));
    if (fit->on_hubs) return PS_OK;
  }
  while (subsample_pays(a, options, size)) {
    double growth = 1;
    *fit = (PsFit){.method = options->method, .size = (int32_t)size};
    PS_TRY(try_size(context, a, options, fit, &growth));
    if (growth == 1) return PS_OK;
    size = ceil(size * growth);
    ps_fit_clear(fit);
  }
  *fit = (PsFit){.method = PS_METHOD_ASE, .size = vertices};
  return ps_ase(context, a, options, fit);
}

PsStatus ps_embed(const PsContext *context, PsOperator *a, const PsEmbedOptions *options,
                  PsFit *fit) {
  *fit = (PsFit){0};
  PsOperator *augmented = NULL;
  if (options->diagonal) PS_TRY(ps_operator_augment(context, a, &augmented));
  PsStatus status = embed(context, augmented ? augmented : a, options, fit);
  ps_operator_free(augmented);
  return status;
}

PsStatus ps_embed_graph(const PsContext *context, const PsGraph *graph,
                        const PsEmbedOptions *options, PsFit *fit) {
  *fit = (PsFit){0};
  PsOperator *a = ps_graph_operator(graph);
  PsStatus status = a ? ps_embed(context, a, options, fit) : PS_NO_MEMORY;
  ps_operator_free(a);
  return status;
}
