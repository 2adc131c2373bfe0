#include "linalg/stream-product.h"

#include "linalg/graph-operator.h"
#include "linalg/wide.h"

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
  PsWideProduct product;
} WideProduct;

static PsStatus multiply_piece_wide(const PsRunPiece *piece, void *state) {
  const WideProduct *job = state;
  ps_kernels()->multiply_wide(piece->lists, piece->rows, piece->first_row, &job->product);
  return PS_OK;
}

static PsStatus multiply_run_wide(const PsGraph *run, void *state) {
  const WideProduct *job = state;
  return ps_graph_multiply_wide(job->context, run, &job->product);
}

PsStatus ps_stream_multiply_wide(const PsContext *context, const PsStream *stream,
                                 const PsRunFile *file, const char *phase, PsWideProduct product) {
  /* Apply `keep` to y once, before the pass, and let each run only add to y. A row may have entries
   * in several runs, or in none. */
  float keep = context->peers.index == 0 ? product.keep : 0, *y = product.y.data;
#pragma omp parallel for num_threads(ps_wide_team(context, product.y)) schedule(static)
  for (int64_t k = 0; k < product.y.rows * product.y.width; k++) y[k] = keep == 0 ? 0 : keep * y[k];
  WideProduct job = {context, product};
  job.product.keep = 1;
  return file ? ps_run_file_visit(context, file, phase, multiply_piece_wide, &job)
              : ps_stream_visit_runs(context, stream, phase, multiply_run_wide, &job);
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

/* Edges are taken this many at a time, so that a bit for each of their ends fills whole 64-bit
 * words. */
enum { EDGES_AT_ONCE = 512, WORD = 64 };

/* Takes up to EDGES_AT_ONCE edges from `first` on, and multiplies those of their entries of A[.,S]
 * whose rows belong to `thread`. An edge gives an entry for each end k, with row ends[k] and column
 * ends[k ^ 1]. */
static void add_entries(const ColumnProduct *job, const PsEdges *batch, int64_t first, int thread,
                        int threads) {
  const PsVertexSet members = job->members;
  const int32_t *ends = batch->ends + 2 * first;
  /* The rows and columns of a directed graph's heads come after those of its tails. */
  int32_t head_rows = job->stream->directed ? job->stream->vertices : 0,
          head_columns = job->stream->directed ? job->size : 0, cells[2 * 2 * EDGES_AT_ONCE];
  double weights[2 * EDGES_AT_ONCE];
  int64_t kept = 0, count = 2 * ps_min(EDGES_AT_ONCE, batch->count - first);
  for (int64_t start = 0; start < count; start += WORD) {
    uint64_t own = 0; /* a bit for each entry to keep; a branch for each would be mispredicted */
    for (int64_t k = ps_min(start + WORD, count) - 1; k >= start; k--)
      own = 2 * own +
            ((thread_of(ends[k], threads) == thread) & ps_vertex_set_has(&members, ends[k ^ 1]));
    for (; own; own &= own - 1, kept++) {
      int32_t k = (int32_t)start + __builtin_ctzll(own), is_head = k % 2;
      cells[2 * kept] = ends[k] + is_head * head_rows;
      cells[2 * kept + 1] = ps_vertex_set_index(&members, ends[k ^ 1]) + !is_head * head_columns;
      weights[kept] = batch->weights ? batch->weights[first + k / 2] : 1;
    }
  }
  ps_kernels()->add_entries((PsEntries){kept, cells, cells + 1, weights}, job->x, job->y,
                            job->width);
}

static PsStatus multiply_batch(const PsEdges *batch, void *state) {
  const ColumnProduct *job = state;
  int threads = ps_threads_for(job->context, batch->count * job->width);
#pragma omp parallel for num_threads(ps_team(job->context, threads)) schedule(static)
  for (int thread = 0; thread < threads; thread++)
    for (int64_t first = 0; first < batch->count; first += EDGES_AT_ONCE)
      add_entries(job, batch, first, thread, threads);
  return PS_OK;
}

PsStatus ps_stream_add_column_product(const PsContext *context, const PsStream *stream,
                                      const PsSubsample *s, const double *x, int width, double *y) {
  ColumnProduct job = {context, stream, .size = s->size, .width = width, .x = x, .y = y};
  PsStatus status = ps_vertex_set_init(&job.members, stream->vertices, s->members, s->size);
  if (status == PS_OK)
    status = stream->stored ? ps_stored_visit_edges(context, stream->stored, &job.members, true,
                                                    "predicting", multiply_batch, &job)
                            : stream->pass(stream->source, "predicting", multiply_batch, &job);
  ps_vertex_set_clear(&job.members);
  return status;
}
