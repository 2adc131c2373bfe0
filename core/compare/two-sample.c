#include "compare/two-sample.h"

#include "compare/anchored.h"
#include "compare/paper-tests.h"
#include "embed/columns.h"
#include "embed/embed.h"
#include "embed/predict.h"
#include "units/edge-units.h"
#include "units/event-units.h"

#include <stdlib.h>

/* The solver's tolerance for a test. A statistic needs far fewer digits than reported positions
 * do. */
static const double STATISTIC_TOLERANCE = 1e-4;

/* Chooses the method, size, subsample and dimension, from the pooled graph alone. */
static PsStatus make_plan(const PsContext *context, const PsPair *pair,
                          const PsTestOptions *options, PsVerdict *verdict) {
  const PsEmbedOptions *embed = &options->embed;
  PsFit *plan = &verdict->plan;
  bool size_known = embed->method == PS_METHOD_ASE ||
                    (embed->size != PS_AUTO_SIZE && options->null == PS_NULL_BOOTSTRAP &&
                     options->method != PS_TEST_PURESUB);
  if (options->method != PS_TEST_ANCHORED && embed->dim != PS_AUTO_DIM && size_known) {
    *plan = (PsFit){.method = embed->method,
                    .size = embed->method == PS_METHOD_ASE ? pair->pooled.vertices : embed->size};
    verdict->dim = embed->dim;
    return PS_OK;
  }
  PS_TRY(ps_embed_graph(context, &pair->pooled, embed, plan));
  verdict->dim = plan->embedding.dim;
  return PS_OK;
}

/* PureSubTest (the paper's Algorithm 3) is the ASE test on the subgraphs of one subsample. */
static PsStatus test_subgraphs(const PsContext *context, const PsGraph graphs[2],
                               PsTestOptions options, PsVerdict *verdict) {
  const PsSubsample *subsample = &verdict->plan.subsample;
  PsGraph subgraphs[2] = {0};
  PsPair pair = {0};
  PsStatus status = PS_OK;
  options.embed.method = PS_METHOD_ASE;
  for (int side = 0; status == PS_OK && side < 2; side++)
    status = ps_graph_induce(context, &graphs[side], subsample->members, subsample->size,
                             &subgraphs[side]);
  if (status == PS_OK) status = ps_pair_init(context, &subgraphs[0], &subgraphs[1], &pair);
  if (status == PS_OK) status = ps_test_by_distance(context, subgraphs, &pair, &options, verdict);
  /* The results are indexed by position in the subsample. Move them to their vertices, and give the
   * untested vertices score 0 and p-value 1. */
  for (int32_t vertex = graphs->vertices - 1, member = subsample->size - 1;
       status == PS_OK && vertex >= 0; vertex--) {
    bool tested = member >= 0 && subsample->members[member] == vertex;
    verdict->scores[vertex] = tested ? verdict->scores[member] : 0;
    verdict->adjusted[vertex] = tested ? verdict->adjusted[member--] : 1;
  }
  for (int side = 0; side < 2; side++) ps_graph_clear(&subgraphs[side]);
  ps_pair_clear(&pair);
  return status;
}

static PsStatus test_units(const PsContext *context, const PsUnits *units, const PsGraph *pooled,
                           const PsBasis *basis, const PsDesign *design,
                           const PsTestOptions *options, PsVerdict *verdict) {
  PsStudy study = {units, options->groups, basis, options->replicates, options->embed.seed};
  if (study.ties) ps_tie_groups_begin(study.ties, units, pooled);
  PsStatus status = ps_test_anchored(context, &study, NULL, design, verdict);
  if (study.ties) ps_tie_groups_end(study.ties);
  return status;
}

/* The anchored test, with the span of the plan's embedding as its basis. That embedding is
 * freed. */
static PsStatus test_edges(const PsContext *context, const PsPair *pair,
                           const PsTestOptions *options, PsVerdict *verdict) {
  PsBasis basis;
  PsUnits *units = ps_edge_units(pair);
  PsStatus status = ps_basis_of_embedding(&verdict->plan.embedding, &basis);
  ps_embedding_clear(&verdict->plan.embedding);
  if (status == PS_OK)
    status =
        units ? test_units(context, units, &pair->pooled, &basis, &(PsDesign){0}, options, verdict)
              : PS_NO_MEMORY;
  ps_units_free(units);
  ps_basis_clear(&basis);
  return status;
}

static PsStatus test_pair(const PsContext *context, const PsGraph graphs[2], const PsPair *pair,
                          PsTestOptions options, PsVerdict *verdict) {
  PsEmbedOptions *embed = &options.embed;
  if (embed->accuracy.rule == PS_STOP_STATISTICAL)
    embed->accuracy.tolerance = fmax(embed->accuracy.tolerance, STATISTIC_TOLERANCE);
  /* The paper's tests embed each graph on the plan's subsample. So it must be drawn as the paper
   * does, and must not be the hubs. */
  embed->fixed_sampling |= options.method != PS_TEST_ANCHORED;
  PS_TRY(make_plan(context, pair, &options, verdict));
  PS_TRY(ps_triangles_count(context, pair, &verdict->plan.embedding, embed->seed,
                            &verdict->triangles));
  if (options.method == PS_TEST_ANCHORED) return test_edges(context, pair, &options, verdict);

  PsFit *plan = &verdict->plan;
  ps_embedding_clear(&plan->embedding);
  if (embed->method == PS_METHOD_ESTSS) embed->positive = verdict->dim;
  embed->method = plan->method;
  embed->dim = verdict->dim;
  embed->size = plan->size;
  if (plan->method != PS_METHOD_ASE && options.null == PS_NULL_SWAP)
    embed->subsample = &plan->subsample;
  if (plan->method != PS_METHOD_ASE && options.method == PS_TEST_PURESUB)
    return test_subgraphs(context, graphs, options, verdict);
  return ps_test_by_distance(context, graphs, pair, &options, verdict);
}

PsStatus ps_test(const PsContext *context, const PsGraph graphs[2], const PsTestOptions *options,
                 PsVerdict *verdict) {
  PS_TRY(ps_verdict_init(verdict, graphs->vertices, options->replicates));
  PsPair pair;
  PsStatus status = ps_pair_init(context, &graphs[0], &graphs[1], &pair);
  if (status == PS_OK) status = test_pair(context, graphs, &pair, *options, verdict);
  ps_pair_clear(&pair);
  return status;
}

PsStatus ps_test_events(const PsContext *context, const PsHistory *history,
                        const PsAssignment *assignment, const PsTestOptions *options,
                        PsVerdict *verdict) {
  PS_TRY(ps_verdict_init(verdict, history->shape.vertices, options->replicates));
  PsBasis basis = {0};
  PsUnits *units = ps_event_units(context, history, assignment);
  PsStatus status =
      units ? ps_basis_fit(context, units, &options->embed, &basis, &verdict->plan.scree)
            : PS_NO_MEMORY;
  verdict->plan.method = PS_METHOD_ASE;
  verdict->plan.size = history->shape.vertices;
  if (status == PS_OK)
    status = test_units(context, units, NULL, &basis, &assignment->design, options, verdict);
  ps_units_free(units);
  ps_basis_clear(&basis);
  return status;
}

PsStatus ps_embed_together(const PsContext *context, const PsGraph graphs[2],
                           const PsEmbedOptions *options, PsEmbedding *first, PsEmbedding *second) {
  PsPair pair;
  PsFit fit = {0};
  PsStatus status = ps_pair_init(context, &graphs[0], &graphs[1], &pair);
  if (status == PS_OK) status = ps_embed_graph(context, &pair.pooled, options, &fit);
  ps_pair_clear(&pair);
  if (status == PS_OK)
    status =
        ps_fit_orient(context, ps_shape_square(graphs->vertices, graphs->directed), &fit, NULL);
  if (status == PS_OK) /* all the vertices */
    status = ps_subsample_uniform(graphs->vertices, graphs->vertices, 0, &fit.subsample);
  for (int side = 0; status == PS_OK && side < 2; side++)
    status = ps_predict_from_graph(context, &graphs[side], &fit.subsample, &fit.embedding,
                                   side == 0 ? first : second);
  ps_fit_clear(&fit);
  return status;
}
