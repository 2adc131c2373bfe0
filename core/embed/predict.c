#include "embed/predict.h"

#include "graph/stream.h"

#include <stdlib.h>
#include <string.h>

enum { TILE_BYTES = 480 << 10 };

static int padded_width(const PsEmbedding *embedding) {
  return ps_panels_for(embedding->dim) * PS_PANEL;
}

double *ps_predict_scaling(const PsEmbedding *known) {
  int64_t rows = ps_embedding_rows(known), width = padded_width(known);
  double *scaling = ps_alloc_zero(rows * width, sizeof(double));
  for (int c = 0; scaling && c < known->dim; c++) {
    double inverse = known->values[c] != 0 ? 1 / known->values[c] : 0;
    for (int64_t row = 0; row < rows; row++)
      scaling[row * width + c] = inverse * ps_embedding_row(known, row)[c];
  }
  return scaling;
}

/* Copies rows without their padding. `to` may be `from`. */
static void unpad(const double *from, int64_t rows, int width, int dim, double *to) {
  for (int64_t row = 0; dim < width && row < rows; row++)
    for (int c = 0; c < dim; c++) to[row * dim + c] = from[row * width + c];
}

typedef struct {
  const PsGraph *graph;
  const PsSubsample *subsample;
  const double *scaling;
  int width;
  int64_t members; /* rows of the scaling matrix */
  int threads;
  int64_t tiles; /* for each thread */
  int columns;   /* of the result: `width`, or fewer to leave the padding out */
} Scatter;

/* Sets each member's cursor to where its list reaches `first`, and its end. */
static void open_lists(const Scatter *job, int64_t first, int64_t *cursors, int64_t *ends) {
  enum { AHEAD = 12 };
  const PsGraph *graph = job->graph;
  const PsSubsample *subsample = job->subsample;
  double share = (double)first / (double)ps_graph_rows(graph);
  for (int64_t k = 0; k < job->members; k++) {
    int64_t row = ps_member_row(graph->vertices, subsample->members, subsample->size, k);
    ends[k] = graph->offsets[row + 1];
    cursors[k] = graph->offsets[row] + (int64_t)(share * (double)ps_graph_length(graph, row));
  }
  /* That was a guess; a short walk finds the place. */
  for (int64_t k = 0; first > 0 && k < job->members; k++) {
    if (k + AHEAD < job->members) __builtin_prefetch(graph->targets + cursors[k + AHEAD]);
    int64_t begin = graph->offsets[ps_member_row(graph->vertices, subsample->members,
                                                 subsample->size, k)],
            at = cursors[k];
    while (at > begin && graph->targets[at - 1] >= first) at--;
    while (at < ends[k] && graph->targets[at] < first) at++;
    cursors[k] = at;
  }
}

/* Rows [first, last) of the product: each member adds its row of C to its neighbours there. */
static void scatter_tile(const Scatter *job, int64_t first, int64_t last, int64_t *cursors,
                         const int64_t *ends, double *tile) {
  enum { AHEAD = 6, PIECE = 80 };
  const PsKernels *kernels = ps_kernels();
  const PsGraph *graph = job->graph;
  memset(tile, 0, (size_t)((last - first) * job->width) * sizeof(double));
  for (int64_t k = 0; k < job->members; k++) {
    if (k + AHEAD < job->members)
      ps_prefetch_entries(graph, cursors[k + AHEAD],
                          ps_min(ends[k + AHEAD], cursors[k + AHEAD] + PIECE));
    cursors[k] += kernels->scatter(graph->targets + cursors[k],
                                   ps_graph_weights_at(graph, cursors[k]), ends[k] - cursors[k],
                                   first, last, job->scaling + k * job->width, job->width, tile);
  }
}

/* Rows [first, last), tile by tile. */
static PsStatus scatter_range(const Scatter *job, int64_t first, int64_t last, double *out) {
  bool apart = job->columns < job->width;
  int64_t *cursors = ps_alloc(2 * job->members, sizeof(int64_t)),
          step = ps_ceil_div(last - first, job->tiles);
  double *room = ps_alloc(apart ? step * job->width : 0, sizeof(double));
  PsStatus status = cursors && room ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) open_lists(job, first, cursors, cursors + job->members);
  for (int64_t start = first; status == PS_OK && start < last; start += step) {
    int64_t limit = ps_min(start + step, last);
    double *rows = out + start * job->columns;
    scatter_tile(job, start, limit, cursors, cursors + job->members, apart ? room : rows);
    unpad(room, limit - start, job->width, job->columns, rows);
  }
  free(cursors);
  free(room);
  return status;
}

/* Threads own ranges of the result, so that each sum runs in the members' order. Every tile of
 * every thread visits every member, which pays only while its share of a list is several long. */
static void plan_tiles(const PsContext *context, int dim, Scatter *job) {
  const PsGraph *graph = job->graph;
  int64_t rows = ps_graph_rows(graph),
          most = graph->unsorted ? 1 : 1 + ps_graph_entries(graph) / (12 * rows),
          cached = ps_ceil_div(rows * job->width * (int64_t)sizeof(double), TILE_BYTES);
  job->threads = (int)ps_min(ps_threads_for(context, ps_graph_entries(graph)), most);
  job->tiles = ps_max(1, ps_min(most, cached) / job->threads);
  /* Small tiles are summed apart and copied without padding. Large ones would double the memory. */
  if (cached <= most) job->columns = dim;
}

static PsStatus scatter(const PsContext *context, const Scatter *job, double *out) {
  int worst = PS_OK, threads = job->threads;
#pragma omp parallel for num_threads(ps_team(context, threads)) schedule(static)                   \
    reduction(max                                                                                  \
              : worst)
  for (int part = 0; part < threads; part++)
    worst = (int)ps_max(worst, scatter_range(job, ps_graph_split(job->graph, part, threads),
                                             ps_graph_split(job->graph, part + 1, threads), out));
  return (PsStatus)worst;
}

PsStatus ps_predict_rows(const PsContext *context, const PsGraph *graph,
                         const PsSubsample *subsample, const PsEmbedding *known,
                         const double *scaling, PsEmbedding *embedding) {
  int width = padded_width(known), dim = known->dim;
  int64_t rows = ps_graph_rows(graph);
  Scatter job = {graph, subsample, scaling, width, ps_embedding_rows(known), .columns = width};
  if (!graph->streamed) plan_tiles(context, dim, &job);
  double *out = ps_alloc(rows * job.columns, sizeof(double));
  *embedding = (PsEmbedding){
      graph->vertices, graph->directed, dim, known->positive, ps_alloc(dim, sizeof(double)), out};
  if (!embedding->values || !out) return PS_NO_MEMORY;
  memcpy(embedding->values, known->values, (size_t)dim * sizeof(double));
  PS_TRY(graph->streamed ? ps_streamed_predict(context, graph, subsample, scaling, width, out)
                         : scatter(context, &job, out));
  unpad(out, rows, job.columns, dim, out);
  return PS_OK;
}

void ps_predict_stack(const PsSubsample *subsample, const PsEmbedding *known,
                      PsEmbedding *embedding) {
  for (int64_t k = 0; k < ps_embedding_rows(known); k++) {
    int64_t row = ps_member_row(embedding->vertices, subsample->members, subsample->size, k);
    memcpy(ps_embedding_row(embedding, row), ps_embedding_row(known, k),
           (size_t)known->dim * sizeof(double));
  }
}
