/* The subgraph on a set of vertices. */
#include "graph/graph.h"
#include "kernels/kernels.h"

#include <stdlib.h>
#include <string.h>

/* Copies the entries of `row` that lie in the subgraph to position `at`, and returns their number.
 * It also prefetches the list of the row `later`. */
static int64_t copy_row(const PsGraph *graph, int64_t row, int64_t later, const int32_t *place,
                        PsGraph *subgraph, int64_t at) {
  int64_t begin = graph->offsets[row], end = graph->offsets[row + 1], next = graph->offsets[later];
  /* The kernel prefetches one entry of the later list for each entry that it reads, and only the
   * rest is prefetched here. Prefetches that are spread out in time arrive sooner than a burst. */
  int64_t asked = graph->weights ? 0 : end - begin;
  ps_prefetch_targets(graph->targets, next + asked,
                      ps_min(graph->offsets[later + 1] + PS_LINE, ps_graph_entries(graph)));
  if (!graph->weights)
    return ps_kernels()->relabel(graph->targets + begin, end - begin,
                                 graph->targets + ps_min(next, ps_graph_entries(graph) - asked),
                                 place, subgraph->targets + at);
  int64_t kept = 0;
  for (int64_t entry = begin; entry < end; entry++) {
    subgraph->targets[at + kept] = place[graph->targets[entry]];
    subgraph->weights[at + kept] = graph->weights[entry];
    kept += place[graph->targets[entry]] >= 0;
  }
  return kept;
}

/* On entry the subgraph's offsets leave room for each member's whole list. Each thread takes a
 * range of rows, and packs the kept entries at the start of that range's room. The ranges are then
 * moved together. Pages that are never written cost no memory. */
static void fill_induced(const PsContext *context, int threads, const PsGraph *graph,
                         const int32_t *members, const int32_t *place, int64_t *runs,
                         PsGraph *subgraph) {
  int64_t *first_row = runs, *first_entry = runs + threads + 1;
  for (int part = 0; part <= threads; part++) {
    first_row[part] = ps_graph_split(subgraph, part, threads);
    first_entry[part] = subgraph->offsets[first_row[part]];
  }
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)
  for (int part = 0; part < threads; part++) {
    int64_t at = first_entry[part];
    for (int64_t row = first_row[part]; row < first_row[part + 1]; row++) {
      int64_t ahead = ps_member_row(graph->vertices, members, subgraph->vertices,
                                    ps_min(row + 2, first_row[part + 1] - 1));
      at += copy_row(graph, ps_member_row(graph->vertices, members, subgraph->vertices, row), ahead,
                     place, subgraph, at);
      subgraph->offsets[row + 1] = at - first_entry[part];
    }
  }
  for (int part = 1; part < threads; part++) {
    if (first_row[part] == first_row[part + 1]) continue;
    int64_t at = subgraph->offsets[first_row[part]];
    size_t count = (size_t)subgraph->offsets[first_row[part + 1]];
    memmove(subgraph->targets + at, subgraph->targets + first_entry[part], count * sizeof(int32_t));
    if (subgraph->weights)
      memmove(subgraph->weights + at, subgraph->weights + first_entry[part],
              count * sizeof(double));
    for (int64_t row = first_row[part]; row < first_row[part + 1]; row++)
      subgraph->offsets[row + 1] += at;
  }
}

PsStatus ps_graph_induce(const PsContext *context, const PsGraph *graph, const int32_t *members,
                         int32_t size, PsGraph *subgraph) {
  int64_t rows = (int64_t)size * ps_graph_sides(graph), room = 0;
  for (int64_t row = 0; row < rows; row++)
    room += ps_graph_length(graph, ps_member_row(graph->vertices, members, size, row));
  int threads = ps_threads_for(context, room);
  int32_t *place = ps_alloc(ps_graph_rows(graph), sizeof(int32_t));
  int64_t *runs = ps_alloc(2 * ((int64_t)threads + 1), sizeof(int64_t));
  PsStatus status = place && runs
                        ? ps_graph_init(subgraph, size, graph->directed, graph->weights, room)
                        : PS_NO_MEMORY;
  if (status == PS_OK) {
    subgraph->unsorted = graph->unsorted;
    memset(place, -1, (size_t)ps_graph_rows(graph) * sizeof(int32_t));
    for (int64_t row = 0; row < rows; row++) {
      int64_t source = ps_member_row(graph->vertices, members, size, row);
      place[source] = (int32_t)row;
      subgraph->offsets[row + 1] = subgraph->offsets[row] + ps_graph_length(graph, source);
    }
    fill_induced(context, threads, graph, members, place, runs, subgraph);
    /* Free the unused room. The allocator may have given pages that were already resident, and the
     * solver's basis can reuse them. If shrinking fails, the lists stay as they are. */
    (void)ps_resize(&subgraph->targets, ps_graph_entries(subgraph), sizeof(int32_t));
  }
  free(place);
  free(runs);
  return status;
}
