#include "graph/components.h"

/* Makes each root a child of its first neighbour, if that neighbour has a lower number. Rows are
 * independent in this step, so it runs in parallel. It already gathers most rows into a few
 * trees. */
static void link_to_first(const PsContext *context, int32_t *parents, const PsGraph *graph) {
  enum { AHEAD = 16 };
  int64_t rows = ps_graph_rows(graph), last = ps_graph_entries(graph) - 1;
  const int64_t *offsets = graph->offsets;
  const int32_t *targets = graph->targets;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, 4 * rows)))          \
    schedule(static)
  for (int64_t row = 0; row < rows; row++) {
    __builtin_prefetch(targets + offsets[ps_min(row + AHEAD, rows)]);
    int32_t first = targets[ps_min(offsets[row], last)];
    bool hangs = (parents[row] == row) & (offsets[row] < offsets[row + 1]) & (first < row);
    parents[row] = hangs ? first : parents[row];
  }
}

/* The lists of marked rows are skipped. An edge to an unmarked row is also in that row's list, and
 * is found there. */
void ps_components_join_graph(const PsContext *context, int32_t *parents, const PsGraph *graph) {
  if (ps_graph_entries(graph) == 0) return;
  link_to_first(context, parents, graph);
  for (int32_t row = 0; row < ps_graph_rows(graph); row++) {
    int32_t root = ps_components_root(parents, row);
    for (int64_t entry = graph->offsets[row]; root != PS_MARKED && entry < graph->offsets[row + 1];
         entry++)
      if (parents[graph->targets[entry]] != root)
        root = ps_components_join(parents, root, graph->targets[entry]);
    parents[row] = root;
  }
}
