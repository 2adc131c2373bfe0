/* The passes that learn a streamed graph's shape. Its products are in streamed-product.c. */
#include "graph/stream.h"

#include "graph/vertex-set.h"

#include <stdlib.h>
#include <string.h>

PsStatus ps_streamed_open(PsStreamed *streamed, int32_t vertices, bool directed, PsGraph *graph) {
  *graph = (PsGraph){vertices, directed, .streamed = streamed};
  graph->offsets = ps_alloc_zero(ps_graph_rows(graph) + 1, sizeof(int64_t));
  return graph->offsets ? PS_OK : PS_NO_MEMORY;
}

void ps_streamed_close(PsGraph *graph) {
  if (!graph->streamed) return;
  free(graph->streamed->moments);
  free(graph->streamed->components);
  ps_graph_clear(graph);
}

/* Union-find, in which a parent is never after its child. */
static int32_t find_root(int32_t *parents, int32_t row) {
  while (parents[parents[row]] != parents[row]) row = parents[row] = parents[parents[row]];
  return parents[row];
}

static void unite(int32_t *parents, int32_t a, int32_t b) {
  if (parents[a] == parents[b]) return;
  a = find_root(parents, a);
  b = find_root(parents, b);
  parents[ps_max(a, b)] = (int32_t)ps_min(a, b);
}

typedef struct {
  const PsGraph *graph;
  double *lengths;
} Survey;

static PsStatus survey_batch(const PsEdges *batch, void *state) {
  enum { AHEAD = 24 };
  const Survey *survey = state;
  const PsStreamed *streamed = survey->graph->streamed;
  int32_t shift = survey->graph->directed ? survey->graph->vertices : 0;
  for (int64_t k = 0; k < batch->count; k++) {
    int64_t soon = shift + batch->ends[2 * ps_min(k + AHEAD, batch->count - 1) + 1];
    __builtin_prefetch(survey->lengths + soon);
    __builtin_prefetch(streamed->components + soon);
    int32_t rows[2] = {batch->ends[2 * k], batch->ends[2 * k + 1] + shift};
    unite(streamed->components, rows[0], rows[1]);
    for (int end = 0; end < 2; end++) {
      survey->lengths[rows[end]]++;
      if (!batch->weights) continue;
      streamed->moments[2L * rows[end]] += batch->weights[k];
      streamed->moments[2L * rows[end] + 1] += batch->weights[k] * batch->weights[k];
    }
  }
  return PS_OK;
}

/* `room` holds a number for each row. */
static void merge_components(const PsPeers *peers, int32_t *parents, int64_t rows, int32_t *room) {
  for (int from = 0; from < peers->count; from++) {
    ps_peers_share(peers, from, from == peers->index ? parents : room,
                   rows * (int64_t)sizeof(int32_t));
    for (int32_t row = 0; from != peers->index && row < rows; row++) unite(parents, row, room[row]);
  }
  for (int64_t row = 0; row < rows; row++) parents[row] = parents[parents[row]];
}

PsStatus ps_streamed_survey(const PsContext *context, const PsGraph *graph) {
  PsStreamed *streamed = graph->streamed;
  if (streamed->components) return PS_OK;
  int64_t rows = ps_graph_rows(graph);
  streamed->components = ps_alloc(rows, sizeof(int32_t));
  if (streamed->weighted) streamed->moments = ps_alloc_zero(2 * rows, sizeof(double));
  if (!streamed->components || (streamed->weighted && !streamed->moments)) return PS_NO_MEMORY;
  for (int32_t row = 0; row < rows; row++) streamed->components[row] = row;

  Survey survey = {graph, ps_alloc_zero(rows, sizeof(double))};
  PsStatus status =
      survey.lengths ? streamed->pass(streamed->source, "counting degrees", survey_batch, &survey)
                     : PS_NO_MEMORY;
  if (status == PS_OK) {
    ps_peers_sum(&context->peers, survey.lengths, rows);
    if (streamed->weighted) ps_peers_sum(&context->peers, streamed->moments, 2 * rows);
    for (int64_t row = 0; row < rows; row++)
      graph->offsets[row + 1] = graph->offsets[row] + (int64_t)survey.lengths[row];
    merge_components(&context->peers, streamed->components, rows, (void *)survey.lengths);
  }
  free(survey.lengths);
  return status;
}

typedef struct {
  PsVertexSet places;
  PsEdges *kept;
} Induction;

static PsStatus induce_batch(const PsEdges *batch, void *state) {
  const Induction *job = state;
  const PsVertexSet places = job->places;
  for (int64_t k = 0; k < batch->count; k++) {
    int32_t from = batch->ends[2 * k], to = batch->ends[2 * k + 1];
    if (ps_vertex_set_has(&places, from) && ps_vertex_set_has(&places, to))
      PS_TRY(ps_edges_add(job->kept, ps_vertex_set_index(&places, from),
                          ps_vertex_set_index(&places, to),
                          batch->weights ? batch->weights[k] : 1));
  }
  return PS_OK;
}

/* Fills the other peers' lists. */
static PsStatus exchange_lists(const PsPeers *peers, PsEdges *lists) {
  for (int from = 0; from < peers->count; from++) {
    PsEdges *list = &lists[from];
    int64_t count = ps_peers_number(peers, from, list->count);
    PS_TRY(ps_edges_reserve(list, count - list->count));
    list->count = count;
    ps_peers_share(peers, from, list->ends, 2 * count * (int64_t)sizeof(int32_t));
    if (list->weighted) ps_peers_share(peers, from, list->weights, count * (int64_t)sizeof(double));
  }
  return PS_OK;
}

PsStatus ps_streamed_induce(const PsContext *context, const PsGraph *graph, const int32_t *members,
                            int32_t size, PsGraph *subgraph) {
  const PsStreamed *streamed = graph->streamed;
  int count = ps_peers_count(&context->peers);
  PsEdges *lists = ps_alloc(count, sizeof(PsEdges));
  if (!lists) return PS_NO_MEMORY;
  for (int k = 0; k < count; k++) lists[k] = (PsEdges){.weighted = streamed->weighted};
  Induction job = {.kept = &lists[context->peers.index]};
  PsStatus status = ps_vertex_set_init(&job.places, graph->vertices, members, size);
  if (status == PS_OK)
    status = streamed->pass(streamed->source, "reading the subgraph", induce_batch, &job);
  if (status == PS_OK) status = exchange_lists(&context->peers, lists);
  if (status == PS_OK)
    status = ps_graph_build(context, size, graph->directed, lists, count, subgraph, NULL);
  for (int k = 0; k < count; k++) ps_edges_clear(&lists[k]);
  free(lists);
  ps_vertex_set_clear(&job.places);
  return status;
}
