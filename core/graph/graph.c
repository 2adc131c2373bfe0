#include "graph/graph.h"

#include <stdlib.h>

PsStatus ps_graph_init(PsGraph *graph, int32_t vertices, bool directed, bool weighted,
                       int64_t entries) {
  *graph = (PsGraph){.vertices = vertices, .directed = directed};
  graph->offsets = ps_alloc(ps_graph_rows(graph) + 1, sizeof(int64_t));
  graph->targets = ps_alloc(entries, sizeof(int32_t));
  graph->weights = weighted ? ps_alloc(entries, sizeof(double)) : NULL;
  if (!graph->offsets || !graph->targets || (weighted && !graph->weights)) {
    ps_graph_clear(graph);
    return PS_NO_MEMORY;
  }
  graph->offsets[0] = 0;
  return PS_OK;
}

void ps_graph_clear(PsGraph *graph) {
  free(graph->offsets);
  free(graph->targets);
  free(graph->weights);
  *graph = (PsGraph){0};
}

int64_t ps_graph_split(const PsGraph *graph, int64_t part, int64_t parts) {
  /* The fixed cost of a row, in entries: a mispredicted branch, and writing a row of the result. */
  enum { ROW_COST = 24 };
  return ps_split_evenly(graph->offsets, ps_graph_rows(graph), ROW_COST, part, parts);
}
