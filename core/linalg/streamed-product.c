/* Products with a streamed graph. Each row of the result belongs to one thread, which adds to it in
 * the order of the edges, so the threads do not show in the rounding. */
#include "graph/stream.h"

#include "base/random.h"
#include "graph/vertex-set.h"

#include <string.h>

/* A tall matrix whose panels lie one after another, or side by side within rows. */
typedef struct {
  double *data;
  int64_t row_step;
  int64_t panel_step;
  int64_t length; /* of `data` */
} Matrix;

typedef struct {
  const PsContext *context;
  const PsGraph *graph;
  PsVertexSet sources; /* the vertices that x has rows for; all, if it is empty */
  int32_t source_count;
  int panels;
  Matrix x, y;
} Product;

/* Lists, without branches, the entries that are for thread `part` in a run of edges from `first`.
 */
static void list_entries(const Product *job, const PsEdges *batch, int64_t first, int part,
                         int parts, PsEntries *entries) {
  const PsVertexSet sources = job->sources;
  const int32_t *ends = batch->ends + 2 * first;
  int32_t kept = 0, count = (int32_t)ps_min(PS_RUN, 2 * (batch->count - first));
  for (int32_t k = 0; k < count; k++) {
    bool own = (ends[k] >> 3 & 255) * parts >> 8 == part;
    entries->rows[kept] = k;
    kept += own & (!sources.bits || ps_vertex_set_has(&sources, ends[k ^ 1]));
  }
  int32_t heads = job->graph->directed ? job->graph->vertices : 0,
          source_heads = job->graph->directed ? job->source_count : 0;
  for (int k = 0; k < kept; k++) {
    int32_t end = entries->rows[k], other = ends[end ^ 1];
    entries->rows[k] = ends[end] + (end & 1) * heads;
    entries->columns[k] =
        (sources.bits ? ps_vertex_set_index(&sources, other) : other) + (~end & 1) * source_heads;
    entries->weights[k] = batch->weights ? batch->weights[first + end / 2] : 1;
  }
  entries->count = kept;
}

static PsStatus multiply_batch(const PsEdges *batch, void *state) {
  const Product *job = state;
  int parts = ps_threads_for(job->context, 4 * batch->count * job->panels);
#pragma omp parallel for num_threads(ps_team(job->context, parts)) schedule(static)
  for (int part = 0; part < parts; part++)
    for (int64_t first = 0; first < batch->count; first += PS_RUN / 2) {
      PsEntries entries;
      list_entries(job, batch, first, part, parts, &entries);
      for (int p = 0; p < job->panels; p++)
        ps_kernels()->add_entries(&entries, job->x.data + p * job->x.panel_step,
                                  job->y.data + p * job->y.panel_step, job->y.row_step);
    }
  return PS_OK;
}

/* Each peer has solved for x by itself. Had one rounded otherwise, an eigenvector might have the
 * other sign there, and the sum would be nonsense. */
static PsStatus check_agreement(const PsPeers *peers, Matrix x) {
  uint64_t digest = 0;
  for (int64_t k = 0; peers->count > 1 && k < x.length; k++) {
    uint64_t bits = 0;
    memcpy(&bits, x.data + k, sizeof bits);
    digest += ps_mix(bits + (uint64_t)k);
  }
  return ps_peers_number(peers, 0, (int64_t)digest) == (int64_t)digest ? PS_OK : PS_PEERS_DIFFER;
}

static PsStatus multiply(Product *job, const char *phase) {
  const PsStreamed *streamed = job->graph->streamed;
  PS_TRY(check_agreement(&job->context->peers, job->x));
  memset(job->y.data, 0, (size_t)job->y.length * sizeof(double));
  PS_TRY(streamed->pass(streamed->source, phase, multiply_batch, job));
  ps_peers_sum(&job->context->peers, job->y.data, job->y.length);
  return PS_OK;
}

PsStatus ps_streamed_predict(const PsContext *context, const PsGraph *graph,
                             const PsSubsample *subsample, const double *scaling, int width,
                             double *out) {
  Product job = {context,
                 graph,
                 .source_count = subsample->size,
                 .panels = width / PS_PANEL,
                 .x = {(double *)scaling, width, PS_PANEL,
                       (int64_t)subsample->size * ps_graph_sides(graph) * width},
                 .y = {out, width, PS_PANEL, ps_graph_rows(graph) * width}};
  PsStatus status =
      ps_vertex_set_init(&job.sources, graph->vertices, subsample->members, subsample->size);
  if (status == PS_OK) status = multiply(&job, "predicting");
  ps_vertex_set_clear(&job.sources);
  return status;
}

static Matrix matrix_of(PsPanels panels) {
  return (Matrix){panels.data, PS_PANEL, panels.stride, panels.stride * panels.count};
}

PsStatus ps_streamed_multiply(const PsContext *context, const PsGraph *graph, PsPanels x,
                              PsPanels y) {
  return multiply(&(Product){context, graph, .source_count = graph->vertices, .panels = x.count,
                             .x = matrix_of(x), .y = matrix_of(y)},
                  "multiplying");
}
