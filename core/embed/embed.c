#include "embed/embed.h"

#include "embed/algorithm1.h"
#include "embed/ase.h"
#include "embed/estss.h"
#include "embed/refine.h"
#include "graph/stream.h"
#include "graph/weights.h"

#include <math.h>

/* Below this mean degree the leading eigenvectors of a subgraph describe its densest spots more
 * than the graph that it came from. */
static const double LEAST_DEGREE = 10;

/* Columns beyond the dimension that a refinement carries. They catch what the subgraph ranked just
 * too low. */
enum { SPARE = 2 };

/* A refinement forgets more error than this leaves in the subgraph's eigenvectors: on real graphs
 * its fit is about the same as from ones twenty times as exact. */
static const double START_TOLERANCE = 0.02;

static bool refines(const PsEmbedOptions *options) {
  return options->passes > 0 ||
         (options->passes == PS_AUTO_PASSES && options->method == PS_METHOD_PREDSUB);
}

static bool size_is_open(const PsEmbedOptions *options) {
  return !options->subsample && options->size == PS_AUTO_SIZE;
}

/* Draws S and extracts A[S,S]. */
static PsStatus take_subgraph(const PsContext *context, const PsGraph *graph,
                              const PsEmbedOptions *options, PsFit *fit, PsGraph *subgraph) {
  if (graph->streamed &&
      (refines(options) || (!options->subsample && options->sampling != PS_SAMPLING_UNIFORM)))
    PS_TRY(ps_streamed_survey(context, graph));
  PS_TRY(ps_progress(context, "subsampling", -1));
  if (options->subsample)
    PS_TRY(ps_subsample_copy(options->subsample, &fit->subsample));
  else
    PS_TRY(ps_subsample_draw(graph, options->sampling, fit->size, options->seed, &fit->subsample));
  fit->size = fit->subsample.size;
  return (graph->streamed ? ps_streamed_induce : ps_graph_induce)(
      context, graph, fit->subsample.members, fit->size, subgraph);
}

static PsStatus estimate(const PsContext *context, const PsGraph *graph, const PsGraph *subgraph,
                         const PsEmbedOptions *options, PsFit *fit) {
  if (options->method == PS_METHOD_ESTSS) {
    if (!options->subsample)
      PS_TRY(ps_subsample_draw(graph, options->sampling,
                               ps_estss_overlap(graph->vertices, fit->size, options->parts),
                               options->seed, &fit->subsample));
    return ps_estss(context, graph, options, fit);
  }
  PsEmbedOptions first = *options;
  if (refines(options) && options->accuracy.statistical)
    first.accuracy.tolerance = fmax(options->accuracy.tolerance, START_TOLERANCE);
  return ps_predsub(context, graph, subgraph, &first, refines(options) ? SPARE : 0, fit);
}

/* One try at the fit's size. Sets `growth` above 1 if an open size proves too small. */
static PsStatus try_size(const PsContext *context, const PsGraph *graph,
                         const PsEmbedOptions *options, PsFit *fit, double *growth) {
  PsGraph subgraph = {0};
  PsStatus status = take_subgraph(context, graph, options, fit, &subgraph);
  *growth = 1;
  if (status == PS_OK && size_is_open(options)) {
    double degree = (double)ps_graph_entries(&subgraph) / fit->size;
    if (degree < LEAST_DEGREE) *growth = fmin(16, 1.1 * LEAST_DEGREE / degree);
  }
  if (status == PS_OK && *growth == 1) status = estimate(context, graph, &subgraph, options, fit);
  ps_graph_clear(&subgraph);
  if (status != PS_OK || *growth > 1 || !refines(options)) return status;

  PS_TRY(ps_refine(context, graph, options, fit));
  /* The whole graph shows signal in every spare column: the subgraph has seen too little. */
  if (size_is_open(options) && options->method == PS_METHOD_PREDSUB &&
      options->dim == PS_AUTO_DIM && fit->scree.signal == fit->scree.count &&
      fit->scree.signal <= options->most_dim)
    *growth = 2;
  return PS_OK;
}

static PsStatus embed(const PsContext *context, const PsGraph *graph, const PsEmbedOptions *options,
                      PsFit *fit) {
  double size = size_is_open(options) ? ps_subsample_default_size(graph->vertices) : options->size;
  if (size_is_open(options) && options->method == PS_METHOD_ESTSS)
    size = fmax(size, 2.0 * graph->vertices / options->parts);

  while (options->method != PS_METHOD_ASE &&
         !(size_is_open(options) && (2 * size >= graph->vertices || size < 4.0 * options->dim))) {
    double growth = 1;
    *fit = (PsFit){.method = options->method, .size = (int32_t)size};
    PS_TRY(try_size(context, graph, options, fit, &growth));
    if (growth == 1) return PS_OK;
    size = ceil(size * growth);
    ps_fit_clear(fit);
  }
  *fit = (PsFit){.method = PS_METHOD_ASE, .size = graph->vertices};
  return ps_ase(context, graph, options, 0, fit);
}

PsStatus ps_embed(const PsContext *context, const PsGraph *graph, const PsEmbedOptions *options,
                  PsFit *fit) {
  *fit = (PsFit){0};
  PsGraph augmented = {0};
  if (options->diagonal) PS_TRY(ps_graph_augment(graph, &augmented));
  PsStatus status = embed(context, options->diagonal ? &augmented : graph, options, fit);
  ps_graph_clear(&augmented);
  return status;
}
