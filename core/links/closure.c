#include "links/closure.h"

#include "graph/weights.h"

#include <math.h>

enum { MOST_WALKS = 30000 };

/* The row that holds an entry. */
static int32_t row_of(const PsGraph *graph, int64_t entry) {
  int64_t low = 0, high = ps_graph_rows(graph);
  while (high - low > 1) {
    int64_t middle = (low + high) / 2;
    *(graph->offsets[middle] <= entry ? &low : &high) = middle;
  }
  return (int32_t)low;
}

/* Walks on from an edge's ends. Three steps in a directed graph go along an arc, against one, and
 * along one. Returns the last row, or -1 if the walk comes back to a row. */
static int32_t walk_on(const PsGraph *graph, int32_t first, int32_t at, int steps,
                       PsRandom *random) {
  int32_t before = first;
  for (int step = 1; step < steps; step++) {
    int32_t next =
        graph->targets[graph->offsets[at] + ps_random_below(random, ps_graph_length(graph, at))];
    if (next == before || next == first) return -1;
    before = at;
    at = next;
  }
  return at;
}

static PsClosure measure(const PsGraph *graph, const PsEmbedding *estimate, int steps, double unit,
                         uint64_t seed) {
  /* An excess must be this many times the expected count, this share of all the walks, and this
   * many standard deviations. Several walks may find one cycle, so the last is generous. */
  const double least_ratio = 2, least_share = 0.005, least_deviations = 6;
  const double unlikely = 0.04;
  PsRandom random = {ps_derive(ps_derive(seed, PS_STREAM_HELD_OUT), (uint64_t)steps)};
  int64_t starts = graph->offsets[graph->vertices];
  int32_t heads = graph->directed ? graph->vertices : 0;
  double walks = 0, counted = 0, observed = 0, expected = 0;
  for (int64_t k = 0; k < ps_min(MOST_WALKS, ps_graph_entries(graph) / 2); k++) {
    int64_t entry = ps_random_below(&random, starts);
    int32_t first = row_of(graph, entry),
            last = walk_on(graph, first, graph->targets[entry], steps, &random);
    if (last < 0 || last - heads == first) continue;
    int64_t closing = ps_graph_find(graph, first, last - heads);
    walks++;
    double chance = fmin(1, fabs(ps_embedding_entry(estimate, first, last - heads)) / unit);
    if (chance >= unlikely) continue;
    counted++;
    if (closing >= 0) observed += fmin(1, fabs(ps_graph_weight(graph, closing)) / unit);
    expected += chance;
  }
  double excess = observed - expected;
  return (PsClosure){steps, observed / fmax(1, counted), expected / fmax(1, counted),
                     observed > least_ratio * expected && excess > least_share * walks &&
                         excess > least_deviations * sqrt(expected + 4)};
}

PsClosure ps_closure_check(const PsGraph *graph, PsShape shape, const PsEmbedding *estimate,
                           uint64_t seed) {
  double unit = graph->weights ? 2 * ps_graph_volume(graph) / (double)ps_graph_entries(graph) : 1;
  PsClosure triangles = {0};
  if (!(unit > 0)) return triangles;
  if (shape.kind == PS_SYMMETRIC) triangles = measure(graph, estimate, 2, unit, seed);
  return triangles.excessive ? triangles : measure(graph, estimate, 3, unit, seed);
}
