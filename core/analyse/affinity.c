#include "analyse/affinity.h"

enum {
  NEAREST = 12,           /* by features */
  MOST_EDGES = 6,         /* a hub's other edges would only pull it to the middle of the map */
  VERTICES_A_NEAREST = 8, /* a small graph has small communities, so it takes only n / 8 nearest */
};

/* The share of a vertex's weight that goes to its neighbours in the graph. */
static const double EDGE_SHARE = 0.6;

/* One vertex's part of the edge list from which the affinities are built. Unused entries are filled
 * with loops, which building the graph drops. */
typedef struct {
  int32_t *ends;
  double *weights;
} List;

static void set_entry(List list, int64_t place, int32_t row, int32_t other, double weight) {
  list.ends[2 * place] = row;
  list.ends[2 * place + 1] = other;
  list.weights[place] = weight;
}

/* The nearest gets most: the weights fall as 1 / (rank + 2). */
static void give_to_nearest(List list, int32_t row, const int32_t *nearest, int count,
                            double share) {
  double total = 0, offset = 2;
  for (int k = 0; k < count; k++) total += 1.0 / (k + offset);
  for (int k = 0; k < count; k++) set_entry(list, k, row, nearest[k], share / total / (k + offset));
}

/* Divides `share` among a vertex's best neighbours, in proportion to weight * exp(cosine / 0.2).
 * The cosine is that between the features of the edge's ends. */
static void give_to_neighbours(List list, PsUnitRows features, const PsGraph *graph, int32_t vertex,
                               const int32_t *row_of, double share) {
  const double scale = 0.2;
  PsLink links[MOST_EDGES];
  PsBest best = ps_best_begin(links, MOST_EDGES, 0);
  int32_t row = row_of[vertex];
  for (int64_t k = graph->offsets[vertex]; k < graph->offsets[vertex + 1]; k++) {
    int32_t other = row_of[graph->targets[k]];
    double score = ps_graph_weight(graph, k) * exp((ps_cosine(features, row, other) - 1) / scale);
    if (score > best.bar) ps_best_offer(&best, (PsLink){other, score});
  }
  double total = 0;
  for (int k = 0; k < best.count; k++) total += links[k].score;
  for (int k = 0; k < MOST_EDGES; k++)
    set_entry(list, k, row, k < best.count ? links[k].target : row,
              k < best.count ? share * (links[k].score / total) : 0);
}

static void fill_edges(const PsContext *context, PsUnitRows features, const PsGraph *graph,
                       const int32_t *vertices, const int32_t *row_of, const int32_t *nearest,
                       int wanted, PsEdges *edges) {
  const double edge_share = graph ? EDGE_SHARE : 0;
  int64_t width = edges->count / features.count;
#pragma omp parallel for num_threads(ps_team(context, ps_threads_for(context, edges->count)))      \
    schedule(dynamic, 256)
  for (int32_t row = 0; row < features.count; row++) {
    List list = {edges->ends + 2 * width * row, edges->weights + width * row};
    /* Building the graph adds what the two ends give, so each gives half. */
    give_to_nearest(list, row, nearest + (int64_t)row * wanted, wanted, (1 - edge_share) / 2);
    if (graph)
      give_to_neighbours((List){list.ends + 2L * wanted, list.weights + wanted}, features, graph,
                         vertices[row], row_of, edge_share / 2);
  }
}

PsStatus ps_affinities(const PsContext *context, PsUnitRows features, const PsGraph *graph,
                       const int32_t *vertices, PsGraph *affinities) {
  int64_t count = features.count;
  int wanted = (int)ps_min(NEAREST, ps_ceil_div(count, VERTICES_A_NEAREST));
  int64_t entries = count * (wanted + (graph ? MOST_EDGES : 0));
  int32_t *nearest = ps_alloc(count * wanted, sizeof(int32_t)),
          *row_of = ps_alloc(count, sizeof(int32_t));
  PsEdges edges = {.weighted = true};
  PsStatus status = nearest && row_of ? ps_edges_reserve(&edges, entries) : PS_NO_MEMORY;
  if (status == PS_OK) status = ps_rows_nearest(context, features, wanted, nearest);
  if (status == PS_OK) {
    for (int32_t row = 0; graph && row < count; row++) row_of[vertices[row]] = row;
    edges.count = entries;
    fill_edges(context, features, graph, vertices, row_of, nearest, wanted, &edges);
    status = ps_graph_build(context, features.count, false, &edges, 1, affinities, &(PsDropped){0});
  }
  ps_edges_clear(&edges);
  free(nearest);
  free(row_of);
  return status;
}
