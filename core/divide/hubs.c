#include "divide/hubs.h"

#include "analyse/k-means.h"

#include <stdlib.h>
#include <string.h>

void ps_common_hubs_clear(PsCommonHubs *hubs) {
  free(hubs->marks);
  ps_graph_clear(&hubs->graph);
  *hubs = (PsCommonHubs){0};
}

static bool is_common(const PsGraph *graph, PsShape shape, int64_t row) {
  enum { LEAST_TIMES_THE_MEAN = 4 };
  int64_t length = ps_graph_length(graph, row),
          others = shape.kind != PS_RECTANGULAR ? graph->vertices
                   : row < shape.left           ? graph->vertices - shape.left
                                                : shape.left,
          peers =
              shape.kind != PS_RECTANGULAR ? ps_graph_rows(graph) : 2 * (graph->vertices - others);
  return 2 * length > others && length * peers > LEAST_TIMES_THE_MEAN * ps_graph_entries(graph);
}

static PsStatus drop_edges(const PsGraph *graph, PsCommonHubs *hubs) {
  PsGraph *rest = &hubs->graph;
  PS_TRY(ps_graph_init(rest, graph->vertices, graph->directed, graph->weights,
                       ps_graph_entries(graph)));
  for (int64_t row = 0, kept = 0; row < ps_graph_rows(graph); rest->offsets[++row] = kept)
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++) {
      if (hubs->marks[row % graph->vertices] ||
          hubs->marks[graph->targets[entry] % graph->vertices])
        continue;
      if (graph->weights) rest->weights[kept] = graph->weights[entry];
      rest->targets[kept++] = graph->targets[entry];
    }
  return PS_OK;
}

PsStatus ps_common_hubs_find(const PsGraph *graph, PsShape shape, PsCommonHubs *hubs) {
  *hubs = (PsCommonHubs){.marks = ps_alloc_zero(graph->vertices, sizeof(bool))};
  if (!hubs->marks) return PS_NO_MEMORY;
  for (int64_t row = 0; row < ps_graph_rows(graph); row++)
    if (is_common(graph, shape, row) && !hubs->marks[row % graph->vertices])
      hubs->marks[row % graph->vertices] = true, hubs->count++;
  if (hubs->count == 0) return PS_OK;
  PS_TRY(drop_edges(graph, hubs));
  if (ps_graph_entries(&hubs->graph) < graph->vertices / 2) hubs->count = 0;
  return PS_OK;
}

/* `weights` has room for a number for each group. */
static int32_t choose_guide(const PsNetwork *whole, PsGrouping grouping, int32_t hub,
                            double *weights) {
  int32_t guide = -1;
  memset(weights, 0, (size_t)grouping.groups * sizeof(double));
  for (int64_t at = whole->starts[hub]; at < whole->ends[hub]; at++) {
    int32_t other = whole->targets[at], group = grouping.labels[other];
    if (group == PS_NO_GROUP || ps_network_weight(whole, at) <= 0) continue;
    weights[group] += ps_network_weight(whole, at);
    if (guide < 0 || weights[group] > weights[grouping.labels[guide]]) guide = other;
  }
  return guide;
}

int32_t *ps_common_hubs_guides(const PsCommonHubs *hubs, const PsNetwork *whole,
                               PsGrouping grouping) {
  int32_t vertices = whole->nodes, *guides = ps_alloc(2L * vertices, sizeof(int32_t)), count = 0;
  double *weights = ps_alloc(grouping.groups, sizeof(double));
  if (!guides || !weights) {
    free(guides);
    free(weights);
    return NULL;
  }
  int32_t *queue = guides + vertices;
  for (int32_t v = 0; v < vertices; v++) {
    guides[v] = grouping.labels[v] != PS_NO_GROUP ? v
                : hubs->marks[v]                  ? choose_guide(whole, grouping, v, weights)
                                                  : -1;
    if (hubs->marks[v] && guides[v] >= 0) queue[count++] = v;
  }
  for (int32_t k = 0; k < count; k++)
    for (int64_t at = whole->starts[queue[k]]; at < whole->ends[queue[k]]; at++)
      if (guides[whole->targets[at]] < 0)
        guides[queue[count++] = whole->targets[at]] = guides[queue[k]];
  for (int32_t v = 0; v < vertices; v++) guides[v] = guides[v] < 0 ? v : guides[v];
  free(weights);
  return guides;
}
