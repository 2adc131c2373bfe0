#include "units/pair.h"

#include <stdlib.h>
#include <string.h>

/* Merges a row of the two graphs, and returns its length. Without a pair it only counts. */
static inline int64_t merge_row(const PsGraph *first, const PsGraph *second, int64_t row,
                                PsPair *pair) {
  int64_t i = first->offsets[row], i_end = first->offsets[row + 1], j = second->offsets[row],
          j_end = second->offsets[row + 1];
  int64_t start = pair ? pair->pooled.offsets[row] : 0, at = start;
  for (; i < i_end || j < j_end; at++) {
    int32_t a = i < i_end ? first->targets[i] : INT32_MAX,
            b = j < j_end ? second->targets[j] : INT32_MAX;
    if (pair) {
      double x = first->weights && a <= b ? first->weights[i] : a <= b,
             y = second->weights && b <= a ? second->weights[j] : b <= a;
      pair->pooled.targets[at] = a < b ? a : b;
      pair->pooled.weights[at] = (x + y) / 2;
      pair->differences[at] = x - y;
    }
    i += a <= b;
    j += b <= a;
  }
  return at - start;
}

PsStatus ps_pair_init(const PsContext *context, const PsGraph *first, const PsGraph *second,
                      PsPair *pair) {
  int64_t rows = ps_graph_rows(first), room = ps_graph_entries(first) + ps_graph_entries(second);
  *pair = (PsPair){.differences = ps_alloc(room, sizeof(double)),
                   .weighted = first->weights || second->weights};
  if (!pair->differences) return PS_NO_MEMORY;
  PS_TRY(ps_graph_init(&pair->pooled, first->vertices, first->directed, true, room));
  int64_t *offsets = pair->pooled.offsets;
  int team = ps_team(context, ps_threads_for(context, room));
#pragma omp parallel for num_threads(team) schedule(dynamic, 512)
  for (int64_t row = 0; row < rows; row++) offsets[row + 1] = merge_row(first, second, row, NULL);
  for (int64_t row = 0; row < rows; row++) offsets[row + 1] += offsets[row];
#pragma omp parallel for num_threads(team) schedule(dynamic, 512)
  for (int64_t row = 0; row < rows; row++) merge_row(first, second, row, pair);
  return PS_OK;
}

void ps_pair_clear(PsPair *pair) {
  ps_graph_clear(&pair->pooled);
  free(pair->differences);
  *pair = (PsPair){0};
}

PsStatus ps_pair_swap(const PsPair *pair, uint64_t seed, int side, const PsSubsample *only,
                      PsGraph *graph) {
  const PsGraph *pooled = &pair->pooled;
  PS_TRY(ps_graph_init(graph, pooled->vertices, pooled->directed, pair->weighted,
                       ps_graph_entries(pooled) + 1));
  int64_t at = 0, member = 0, members = only ? (int64_t)only->size * ps_graph_sides(pooled) : 0;
  for (int64_t row = 0; row < ps_graph_rows(pooled); row++) {
    bool wanted = !only || (member < members && ps_member_row(pooled->vertices, only->members,
                                                              only->size, member) == row);
    member += wanted;
    for (int64_t entry = pooled->offsets[row], end = wanted ? pooled->offsets[row + 1] : 0;
         entry < end; entry++) {
      /* Either graph is the pooled one plus or minus half of the difference. */
      double half =
          (double)(int)((ps_pair_coins(seed, row, pooled->targets[entry]) & 1) ^ (uint64_t)side) -
          0.5;
      double weight = pooled->weights[entry] + half * pair->differences[entry];
      graph->targets[at] = pooled->targets[entry];
      if (graph->weights) graph->weights[at] = weight;
      at += weight != 0;
    }
    graph->offsets[row + 1] = at;
  }
  return PS_OK;
}

PsStatus ps_graph_thin(const PsGraph *graph, double share, uint64_t seed, PsGraph *thinned) {
  PsGraph unweighted = *graph;
  unweighted.weights = NULL;
  return ps_graph_sample_edges(&unweighted, share, ps_derive(seed, PS_STREAM_THINNING), thinned);
}
