#include "regress/fair-basis.h"

#include "regress/scatter.h"

#include <stdlib.h>

enum { DIRECTIONS = 16 };

/* The graphs' products with random signs. It borrows the gains of the study's basis. */
typedef struct {
  PsBasis basis;
  PsResponses responses;
} Sketch;

static PsStatus sketch_init(const PsContext *context, const PsStudy *study, Sketch *sketch) {
  int64_t entries = ps_units_rows(study->units) * DIRECTIONS;
  uint64_t seed = ps_derive(study->seed, PS_STREAM_SOLVER);
  *sketch =
      (Sketch){{DIRECTIONS, DIRECTIONS, ps_alloc(entries, sizeof(double)), study->basis->gains}};
  if (!sketch->basis.x) return PS_NO_MEMORY;
  for (int64_t k = 0; k < entries; k++)
    sketch->basis.x[k] =
        (ps_coins(seed, (uint64_t)k) & 1 ? 1 : -1) * ps_basis_gain(study->basis, k / DIRECTIONS);
  return ps_responses_init(context, study->units, &sketch->basis, &sketch->responses);
}

static void sketch_clear(Sketch *sketch) {
  ps_responses_clear(&sketch->responses);
  free(sketch->basis.x);
}

PsStatus ps_graphs_scatter_differs(const PsContext *context, const PsStudy *study,
                                   const PsLinearModel *model, bool *differs) {
  Sketch sketch;
  PsStatus status = sketch_init(context, study, &sketch);
  if (status == PS_OK) status = ps_scatter_differs(context, &sketch.responses, model, differs);
  sketch_clear(&sketch);
  return status;
}

/* Copies the graphs, each with its subject's weight in its gain. The weights have the mean 1. */
static PsStatus weigh_graphs(const PsContext *context, const PsStudy *study,
                             const PsPlacedGraph *graphs, const PsLinearModel *model,
                             PsPlacedGraph *weighted) {
  Sketch sketch;
  PsScatter scatter = {0};
  PsStatus status = sketch_init(context, study, &sketch);
  if (status == PS_OK)
    status = ps_scatter_measure(context, &sketch.responses, model,
                                (PsScatterOptions){.weighs = true}, 0, &scatter);
  const double *gains = scatter.nuisance.gains;
  double sum = status == PS_OK ? ps_dot(gains, gains, model->subjects) : 1;
  for (int64_t k = 0; status == PS_OK && k < study->units->count; k++) {
    int32_t subject = model->subject[k];
    weighted[k] = graphs[k];
    weighted[k].gain *=
        gains[subject] * gains[subject] * model->share[subject] * (double)study->units->count / sum;
  }
  ps_scatter_clear(&scatter);
  sketch_clear(&sketch);
  return status;
}

PsStatus ps_fair_basis(const PsContext *context, const PsStudy *study, const PsPlacedGraph *graphs,
                       PsEmbedOptions options, const PsLinearModel *model, PsBasis *basis) {
  *basis = (PsBasis){0};
  PsPlacedGraph *weighted = ps_alloc(study->units->count, sizeof(PsPlacedGraph));
  PsUnits *units = NULL;
  PsFit fit = {0};
  PsStatus status = weighted ? weigh_graphs(context, study, graphs, model, weighted) : PS_NO_MEMORY;
  if (status == PS_OK &&
      !(units = ps_graph_units(study->units->shape, weighted, (int)study->units->count)))
    status = PS_NO_MEMORY;
  options.dim = study->basis->dim;
  if (status == PS_OK) status = ps_basis_fit(context, units, &options, basis, &fit.scree);
  ps_fit_clear(&fit);
  ps_units_free(units);
  free(weighted);
  return status;
}
