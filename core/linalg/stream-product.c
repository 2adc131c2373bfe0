#include "linalg/stream-product.h"

#include "linalg/graph-operator.h"

typedef struct {
  const PsContext *context;
  PsPanels x, y;
} Product;

static PsStatus multiply_piece(const PsRunPiece *piece, void *state) {
  const Product *job = state;
  for (int p = 0; p < job->x.count; p++)
    ps_panel_kernels(job->x)->multiply(piece->lists, 0, piece->rows, ps_panels_row(job->x, p, 0),
                                       true, ps_panels_row(job->y, p, piece->first_row));
  return PS_OK;
}

PsStatus ps_run_file_add_product(const PsContext *context, const PsRunFile *file, const char *phase,
                                 PsPanels x, PsPanels y) {
  return ps_run_file_visit(context, file, phase, multiply_piece, &(Product){context, x, y});
}

static PsStatus multiply_run(const PsGraph *run, void *state) {
  const Product *job = state;
  ps_graph_add_product(job->context, run, job->x, job->y);
  return PS_OK;
}

PsStatus ps_stream_add_product(const PsContext *context, const PsStream *stream, const char *phase,
                               PsPanels x, PsPanels y) {
  return ps_stream_visit_runs(context, stream, phase, multiply_run, &(Product){context, x, y});
}

typedef struct {
  const PsContext *context;
  const PsStream *stream;
  PsVertexSet members; /* of S */
  int32_t size;
  int width;
  const double *x;
  double *y;
} ColumnProduct;

/* The thread, of `threads`, that sums a vertex's row. Vertices go to threads in groups of eight, so
 * that no two write one cache line. Each 256 groups are shared out evenly. */
static inline int thread_of(int32_t vertex, int threads) {
  enum { GROUP = 8, GROUPS = 256 };
  return (int)((uint32_t)vertex / GROUP % GROUPS * (uint32_t)threads / GROUPS);
}

/* Lists the entries of A[.,S] that are for one thread, among the edges from `first` on. An edge has
 * an entry for each end: ends[k] is its row, and the other end, ends[k ^ 1], its column. */
static void list_entries(const ColumnProduct *job, const PsEdges *batch, int64_t first, int thread,
                         int threads, PsEntries *entries) {
  const PsVertexSet members = job->members;
  const int32_t *ends = batch->ends + 2 * first;
  int32_t kept = 0, count = (int32_t)ps_min(PS_RUN, 2 * (batch->count - first));
  for (int32_t k = 0; k < count; k++) { /* without a branch, which could not be predicted */
    entries->rows[kept] = k;
    kept += (thread_of(ends[k], threads) == thread) & ps_vertex_set_has(&members, ends[k ^ 1]);
  }
  /* The rows and columns of a directed graph's heads come after those of its tails. */
  int32_t head_rows = job->stream->directed ? job->stream->vertices : 0,
          head_columns = job->stream->directed ? job->size : 0;
  for (int k = 0; k < kept; k++) {
    int32_t end = entries->rows[k], is_head = end % 2;
    entries->rows[k] = ends[end] + is_head * head_rows;
    entries->columns[k] = ps_vertex_set_index(&members, ends[end ^ 1]) + !is_head * head_columns;
    entries->weights[k] = batch->weights ? batch->weights[first + end / 2] : 1;
  }
  entries->count = kept;
}

static PsStatus multiply_batch(const PsEdges *batch, void *state) {
  const ColumnProduct *job = state;
  int threads = ps_threads_for(job->context, batch->count * job->width);
#pragma omp parallel for num_threads(ps_team(job->context, threads)) schedule(static)
  for (int thread = 0; thread < threads; thread++)
    for (int64_t first = 0; first < batch->count; first += PS_RUN / 2) {
      PsEntries entries;
      list_entries(job, batch, first, thread, threads, &entries);
      for (int c = 0; c < job->width; c += PS_DOUBLE_PANEL)
        ps_kernels()->add_entries(&entries, job->x + c, job->y + c, job->width);
    }
  return PS_OK;
}

PsStatus ps_stream_add_column_product(const PsContext *context, const PsStream *stream,
                                      const PsSubsample *s, const double *x, int width, double *y) {
  ColumnProduct job = {context, stream, .size = s->size, .width = width, .x = x, .y = y};
  PsStatus status = ps_vertex_set_init(&job.members, stream->vertices, s->members, s->size);
  if (status == PS_OK) status = stream->pass(stream->source, "predicting", multiply_batch, &job);
  ps_vertex_set_clear(&job.members);
  return status;
}
