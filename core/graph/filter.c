/* Graphs made of some of another's edges or vertices, by one plain pass over its entries. */
#include "graph/graph.h"

PsStatus ps_graph_sample_edges(const PsGraph *graph, double share, uint64_t seed, PsGraph *sample) {
  /* This allocates room for all entries. Pages that are never written cost no memory. */
  PS_TRY(ps_graph_init(sample, graph->vertices, graph->directed, graph->weights,
                       ps_graph_entries(graph)));
  int64_t at = 0;
  sample->unsorted = graph->unsorted;
  for (int64_t row = 0; row < ps_graph_rows(graph); row++) {
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++) {
      sample->targets[at] = graph->targets[entry];
      if (graph->weights) sample->weights[at] = graph->weights[entry];
      at += ps_edge_is_sampled(row, graph->targets[entry], share, seed);
    }
    sample->offsets[row + 1] = at;
  }
  return PS_OK;
}

PsStatus ps_graph_keep_positive(const PsGraph *graph, PsGraph *positive) {
  PS_TRY(ps_graph_init(positive, graph->vertices, graph->directed, true, ps_graph_entries(graph)));
  int64_t at = 0;
  for (int64_t row = 0; row < ps_graph_rows(graph); row++) {
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++) {
      positive->targets[at] = graph->targets[entry];
      positive->weights[at] = graph->weights[entry];
      at += graph->weights[entry] > 0;
    }
    positive->offsets[row + 1] = at;
  }
  return PS_OK;
}

PsStatus ps_graph_relabel(const PsGraph *graph, const int32_t *place, int32_t vertices,
                          PsGraph *relabelled) {
  PS_TRY(ps_graph_init(relabelled, vertices, graph->directed, graph->weights,
                       ps_graph_entries(graph)));
  int64_t at = 0, done = 0;
  for (int64_t row = 0; row < ps_graph_rows(graph); row++) {
    bool incoming = row >= graph->vertices, to_heads = graph->directed && !incoming;
    int64_t own = place[incoming ? row - graph->vertices : row];
    if (own < 0) continue;
    while (done < own + (incoming ? vertices : 0)) relabelled->offsets[++done] = at;
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++) {
      int32_t target = place[graph->targets[entry] - (to_heads ? graph->vertices : 0)];
      relabelled->targets[at] = target + (to_heads ? vertices : 0);
      if (graph->weights) relabelled->weights[at] = graph->weights[entry];
      at += target >= 0;
    }
  }
  while (done < ps_graph_rows(relabelled)) relabelled->offsets[++done] = at;
  return PS_OK;
}

PsStatus ps_graph_drop_directions(const PsContext *context, const PsGraph *graph,
                                  PsGraph *undirected) {
  PsEdges edges = {.weighted = graph->weights != NULL};
  PsStatus status = ps_edges_reserve(&edges, graph->offsets[graph->vertices]);
  for (int32_t tail = 0; tail < graph->vertices; tail++)
    for (int64_t k = graph->offsets[tail]; status == PS_OK && k < graph->offsets[tail + 1]; k++)
      status = ps_edges_add(&edges, tail, graph->targets[k] - graph->vertices,
                            ps_graph_weight(graph, k));
  if (status == PS_OK)
    status =
        ps_graph_build(context, graph->vertices, false, &edges, 1, undirected, &(PsDropped){0});
  ps_edges_clear(&edges);
  return status;
}

PsStatus ps_graph_direct_sides(PsGraph *graph, int32_t left) {
  int64_t n = graph->vertices;
  PS_TRY(ps_resize(&graph->offsets, 2 * n + 1, sizeof(int64_t)));
  /* No entry moves. The lists of the right side's vertices become their lists of incoming arcs. */
  int64_t *offsets = graph->offsets, arcs = offsets[left];
  for (int64_t row = n; row > left; row--) offsets[n + row] = offsets[row];
  for (int64_t row = left + 1; row <= n + left; row++) offsets[row] = arcs;
  for (int64_t entry = 0; entry < arcs; entry++) graph->targets[entry] += (int32_t)n;
  graph->directed = true;
  return PS_OK;
}
