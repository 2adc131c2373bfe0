/* How much the edges around each vertex have changed since an earlier fit. */
#include "embed/refit.h"

/* A message is wholly renewed once the share of changed edges at its vertex, plus the mean of that
 * share over the neighbours, is 1 / RENEWAL_RATE. */
static const float RENEWAL_RATE = 2;

void ps_refit_clear(PsRefit *refit) {
  free(refit->renewal);
  *refit = (PsRefit){0};
}

static int64_t earlier_row(const PsRefit *refit, int64_t row) {
  bool second = row >= refit->vertices;
  int32_t vertex = refit->earlier.vertex_of[second ? row - refit->vertices : row];
  return vertex < 0 ? -1 : (int64_t)vertex + (second ? refit->earlier.graph->vertices : 0);
}

/* The share of a row's weight that came or went. Adds the entries that stayed to `common`. */
static float change_of(const PsRefit *refit, const PsGraph *graph, int64_t row, int64_t *common) {
  const PsGraph *old = refit->earlier.graph;
  int64_t own = earlier_row(refit, row);
  if (own < 0) return 1;
  int64_t at = old->offsets[own], end = old->offsets[own + 1];
  double changed = 0, kept = 0;
  for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++) {
    int64_t target = earlier_row(refit, graph->targets[entry]);
    for (; at < end && old->targets[at] < target; at++) changed += fabs(ps_graph_weight(old, at));
    bool stayed = at < end && old->targets[at] == target;
    double now = ps_graph_weight(graph, entry), before = stayed ? ps_graph_weight(old, at++) : 0;
    changed += fabs(now - before);
    kept += fmin(fabs(now), fabs(before));
    *common += stayed;
  }
  for (; at < end; at++) changed += fabs(ps_graph_weight(old, at));
  return changed > 0 ? (float)(1 / (1 + kept / changed)) : 0;
}

PsStatus ps_refit_init(const PsContext *context, PsEarlierFit earlier, const PsGraph *graph,
                       PsRefit *refit) {
  int64_t rows = ps_graph_rows(graph), common = 0;
  *refit = (PsRefit){earlier, graph->vertices, ps_alloc(rows, sizeof(float))};
  float *changes = ps_alloc(rows, sizeof(float));
  PsStatus status =
      refit->renewal && changes ? ps_progress(context, "comparing edges", -1) : PS_NO_MEMORY;
  if (status == PS_OK) {
#pragma omp parallel num_threads(ps_team(context, ps_threads_for(context, ps_graph_entries(graph))))
    {
#pragma omp for schedule(dynamic, 1024) reduction(+ : common)
      for (int64_t row = 0; row < rows; row++) changes[row] = change_of(refit, graph, row, &common);
#pragma omp for schedule(dynamic, 1024)
      for (int64_t row = 0; row < rows; row++) {
        float sum = 0;
        for (int64_t k = graph->offsets[row]; k < graph->offsets[row + 1]; k++)
          sum += changes[graph->targets[k]];
        float share =
            RENEWAL_RATE * (changes[row] + sum / (float)ps_max(1, ps_graph_length(graph, row)));
        refit->renewal[row] = share < 1 ? share : 1;
      }
    }
    for (int64_t row = 0; row < rows; row++)
      refit->mean_renewal += refit->renewal[row] / (double)rows;
    refit->common_edges = common / 2;
  }
  free(changes);
  return status;
}
