#include "graph/weights.h"

#include "base/sort.h"

#include <math.h>
#include <stdlib.h>

bool ps_graph_has_negative(const PsGraph *graph) {
  bool negative = false;
  for (int64_t k = 0; graph->weights && k < ps_graph_entries(graph); k++)
    negative |= graph->weights[k] < 0;
  return negative;
}

PsStatus ps_graph_check_scale(const PsGraph *graph, double most) {
  double strongest = 0;
  for (int64_t row = 0; graph->weights && row < ps_graph_rows(graph); row++) {
    double strength = 0;
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++)
      strength += fabs(graph->weights[entry]);
    strongest = fmax(strongest, strength);
  }
  return ps_check_strength(strongest, most);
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

double ps_graph_volume(const PsGraph *graph) {
  double volume = 0;
  for (int64_t entry = 0; entry < ps_graph_entries(graph); entry++)
    volume += fabs(ps_graph_weight(graph, entry));
  return volume / 2;
}
