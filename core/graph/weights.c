#include "graph/weights.h"

#include "linalg/dense.h"

#include <math.h>
#include <stdlib.h>

static double strength(const PsGraph *graph, int64_t row) {
  double sum = 0;
  for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++)
    sum += fabs(ps_graph_weight(graph, entry));
  return sum;
}

PsStatus ps_graph_augment(const PsGraph *graph, PsGraph *augmented) {
  int64_t rows = ps_graph_rows(graph), at = 0;
  PS_TRY(ps_graph_init(augmented, graph->vertices, graph->directed, true,
                       ps_graph_entries(graph) + rows));
  augmented->unsorted = graph->unsorted;
  for (int64_t row = 0; row < rows; row++) {
    int64_t twin = graph->directed ? (row + graph->vertices) % rows : row;
    double own =
        (strength(graph, row) + strength(graph, twin)) / 2 / (double)ps_max(graph->vertices - 1, 1);
    for (int64_t entry = graph->offsets[row], end = graph->offsets[row + 1];
         entry < end || own != 0; at++) {
      bool loop = own != 0 && (entry == end || graph->targets[entry] > twin);
      augmented->targets[at] = loop ? (int32_t)twin : graph->targets[entry];
      augmented->weights[at] = loop ? own : ps_graph_weight(graph, entry++);
      if (loop) own = 0;
    }
    augmented->offsets[row + 1] = at;
  }
  return PS_OK;
}

double *ps_rank_weights(const PsGraph *graph, const PsGraph *among, int count) {
  int64_t room = 0, edges = 0;
  for (int k = 0; k < count; k++) room += ps_graph_entries(&among[k]) / 2;
  double *sorted = ps_alloc(room, sizeof(double));
  if (!sorted) return NULL;
  for (const PsGraph *other = among; other < among + count; other++)
    for (int64_t row = 0; row < other->vertices; row++)
      for (int64_t entry = other->offsets[row]; entry < other->offsets[row + 1]; entry++)
        if (other->targets[entry] > row && ps_graph_weight(other, entry) != 0)
          sorted[edges++] = ps_graph_weight(other, entry);
  ps_sort(sorted, edges);

  double *ranks = ps_alloc(ps_graph_entries(graph), sizeof(double));
  for (int64_t entry = 0; ranks && entry < ps_graph_entries(graph); entry++) {
    double weight = ps_graph_weight(graph, entry);
    int64_t below = ps_count_below(sorted, edges, weight),
            up_to = ps_count_below(sorted, edges, nextafter(weight, INFINITY));
    ranks[entry] = weight == 0 ? 0 : (double)(below + up_to + 1) / 2 / (double)(edges + 1);
  }
  free(sorted);
  return ranks;
}
