#include "graph/stream.h"

#include <stdlib.h>
#include <string.h>

/* A pass of a filtered stream. */
typedef struct {
  const PsStreamFilter *filter;
  PsEdges kept;
  PsVisit visit;
  void *state;
} Filtering;

static PsStatus filter_batch(const PsEdges *batch, void *state) {
  Filtering *job = state;
  const PsStreamFilter filter = *job->filter;
  int32_t heads = filter.whole.directed ? filter.whole.vertices : 0;
  job->kept.count = 0;
  for (int64_t k = 0; k < batch->count; k++) {
    int32_t from = batch->ends[2 * k], to = batch->ends[2 * k + 1];
    if (filter.members.bits) {
      if (!(ps_vertex_set_has(&filter.members, from) & ps_vertex_set_has(&filter.members, to)))
        continue;
      from = ps_vertex_set_index(&filter.members, from);
      to = ps_vertex_set_index(&filter.members, to);
    } else if (!ps_edge_is_sampled(from, heads + to, filter.share, filter.seed)) {
      continue;
    }
    PS_TRY(ps_edges_add(&job->kept, from, to, batch->weights ? batch->weights[k] : 1));
  }
  return job->kept.count > 0 ? job->visit(&job->kept, job->state) : PS_OK;
}

static PsStatus filtered_pass(void *source, const char *phase, PsVisit visit, void *state) {
  const PsStreamFilter *filter = source;
  Filtering job = {filter, {.weighted = filter->whole.weighted}, visit, state};
  PsStatus status = filter->whole.pass(filter->whole.source, phase, filter_batch, &job);
  ps_edges_clear(&job.kept);
  return status;
}

PsStream ps_stream_filtered(PsStreamFilter *filter, int32_t vertices, int64_t edges) {
  return (PsStream){filtered_pass,          filter, vertices, filter->whole.directed,
                    filter->whole.weighted, edges};
}

static PsStatus append_batch(const PsEdges *batch, void *list) {
  return ps_edges_append(list, batch, 0, batch->count);
}

/* Broadcasts each peer's list of edges, so that every peer has all the lists. */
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

PsStatus ps_stream_load(const PsContext *context, const PsStream *stream, const char *phase,
                        PsGraph *graph) {
  int count = ps_peers_count(&context->peers);
  PsEdges *lists = ps_alloc(count, sizeof(PsEdges));
  if (!lists) return PS_NO_MEMORY;
  for (int k = 0; k < count; k++) lists[k] = (PsEdges){.weighted = stream->weighted};
  PsStatus status = stream->pass(stream->source, phase, append_batch, &lists[context->peers.index]);
  if (status == PS_OK) status = exchange_lists(&context->peers, lists);
  if (status == PS_OK)
    status = ps_graph_build(context, stream->vertices, stream->directed, lists, count, graph, NULL);
  for (int k = 0; k < count; k++) ps_edges_clear(&lists[k]);
  free(lists);
  return status;
}

int64_t ps_stream_run_length(const PsStream *stream) {
  enum { LEAST_EDGES = 1 << 21, EDGES_A_ROW = 4 };
  return ps_max(LEAST_EDGES,
                EDGES_A_ROW * ps_shape_order(ps_shape_square(stream->vertices, stream->directed)));
}

/* A pass that cuts a stream in runs. */
typedef struct {
  PsContext quiet; /* reports no progress, because the stream's pass does */
  const PsStream *stream;
  PsEdges waiting;
  PsVisitRun visit;
  void *state;
} Cutting;

static PsStatus finish_run(Cutting *job) {
  PsGraph run = {0};
  PsStatus status = ps_graph_build(&job->quiet, job->stream->vertices, job->stream->directed,
                                   &job->waiting, 1, &run, NULL);
  if (status == PS_OK) status = job->visit(&run, job->state);
  ps_graph_clear(&run);
  job->waiting.count = 0;
  return status;
}

static PsStatus cut_batch(const PsEdges *batch, void *state) {
  Cutting *job = state;
  int64_t length = ps_stream_run_length(job->stream);
  for (int64_t first = 0; first < batch->count;) {
    int64_t count = ps_min(batch->count - first, length - job->waiting.count);
    PS_TRY(ps_edges_append(&job->waiting, batch, first, count));
    first += count;
    if (job->waiting.count == length) PS_TRY(finish_run(job));
  }
  return PS_OK;
}

PsStatus ps_stream_visit_runs(const PsContext *context, const PsStream *stream, const char *phase,
                              PsVisitRun visit, void *state) {
  Cutting job = {*context, stream, {.weighted = stream->weighted}, visit, state};
  job.quiet.quiet = true;
  PsStatus status =
      ps_edges_reserve(&job.waiting, ps_min(stream->edges, ps_stream_run_length(stream)));
  if (status == PS_OK) status = stream->pass(stream->source, phase, cut_batch, &job);
  if (status == PS_OK && job.waiting.count > 0) status = finish_run(&job);
  ps_edges_clear(&job.waiting);
  return status;
}
