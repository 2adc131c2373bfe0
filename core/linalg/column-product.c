#include "linalg/column-product.h"

#include "linalg/operator.h"

#include <stdlib.h>
#include <string.h>

/* The result is computed in bands of rows of about this size. Smaller bands would fit a faster
 * cache. But each band visits the list of every member of S, and each visit is a cache miss. */
enum { BAND_BYTES = 1 << 20 };

typedef struct {
  const PsGraph *graph;
  const PsSubsample *subsample;
  const double *x;
  int width;
  int64_t members; /* rows of x */
  int threads;
  int64_t bands; /* for each thread */
  int columns;   /* of the result: `width`, or fewer to leave the padding out */
} Scatter;

/* For each member's list, sets its end, and a cursor that guesses where the targets reach `first`.
 * The guess assumes that the targets are spread evenly. */
static void open_lists(const Scatter *job, int64_t first, int64_t *cursors, int64_t *ends) {
  const PsGraph *graph = job->graph;
  const PsSubsample *subsample = job->subsample;
  double share = (double)first / (double)ps_graph_rows(graph);
  for (int64_t k = 0; k < job->members; k++) {
    int64_t row = ps_member_row(graph->vertices, subsample->members, subsample->size, k);
    ends[k] = graph->offsets[row + 1];
    cursors[k] = graph->offsets[row] + (int64_t)(share * (double)ps_graph_length(graph, row));
  }
}

/* The first entry of member k's list that is `first` or more, by a short walk from a guess. */
static int64_t seek(const Scatter *job, int64_t k, int64_t at, int64_t first) {
  const PsGraph *graph = job->graph;
  int64_t row = ps_member_row(graph->vertices, job->subsample->members, job->subsample->size, k);
  while (at > graph->offsets[row] && graph->targets[at - 1] >= first) at--;
  while (at < graph->offsets[row + 1] && graph->targets[at] < first) at++;
  return at;
}

/* Computes rows [first, last) of the product: each member adds its row of x to the rows of its
 * neighbours in that range. If the cursors are only `guessed`, they are corrected here, where the
 * lists have to be fetched anyway. */
static void scatter_band(const Scatter *job, int64_t first, int64_t last, bool guessed,
                         int64_t *cursors, const int64_t *ends, double *band) {
  /* How many lists ahead to prefetch, and how many extra entries of each. */
  enum { AHEAD = 6, MARGIN = 16 };
  const PsKernels *kernels = ps_kernels();
  const PsGraph *graph = job->graph;
  /* The share of what is left of a list that falls in this band. */
  double share = (double)(last - first) / (double)(ps_graph_rows(graph) - first);
  memset(band, 0, (size_t)((last - first) * job->width) * sizeof(double));
  for (int64_t k = 0; k < job->members; k++) {
    int64_t later = ps_min(k + AHEAD, job->members - 1), from = cursors[later];
    ps_prefetch_targets(graph->targets, guessed ? ps_max(0, from - MARGIN) : from,
                        from + MARGIN + (int64_t)(share * (double)(ends[later] - from)));
    if (guessed) cursors[k] = seek(job, k, cursors[k], first);
    cursors[k] += kernels->scatter(graph->targets + cursors[k],
                                   ps_graph_weights_at(graph, cursors[k]), ends[k] - cursors[k],
                                   first, last, job->x + k * job->width, job->width, band);
  }
}

/* Rows [first, last), band by band. */
static PsStatus scatter_range(const Scatter *job, int64_t first, int64_t last, double *out) {
  bool apart = job->columns < job->width;
  int64_t *cursors = ps_alloc(2 * job->members, sizeof(int64_t)),
          step = ps_ceil_div(last - first, job->bands);
  double *room = ps_alloc(apart ? step * job->width : 0, sizeof(double));
  PsStatus status = cursors && room ? PS_OK : PS_NO_MEMORY;
  if (status == PS_OK) open_lists(job, first, cursors, cursors + job->members);
  for (int64_t start = first; status == PS_OK && start < last; start += step) {
    int64_t limit = ps_min(start + step, last);
    double *rows = out + start * job->columns;
    scatter_band(job, start, limit, start == first && first > 0, cursors, cursors + job->members,
                 apart ? room : rows);
    ps_drop_padding(room, limit - start, job->width, job->columns, rows);
  }
  free(cursors);
  free(room);
  return status;
}

/* Chooses the numbers of threads and bands. Each thread owns a range of the result's rows, so every
 * row is summed in the order of the members. Every band visits every member's list. So the bands
 * are kept few enough that a visit finds several entries on average. */
static void plan_bands(const PsContext *context, int dim, Scatter *job) {
  enum { LEAST_VISIT = 12 }; /* entries, on average */
  const PsGraph *graph = job->graph;
  int64_t rows = ps_graph_rows(graph),
          most = graph->unsorted ? 1 : 1 + ps_graph_entries(graph) / (LEAST_VISIT * rows),
          wanted = ps_ceil_div(rows * job->width * (int64_t)sizeof(double), BAND_BYTES);
  job->threads = (int)ps_min(ps_threads_for(context, ps_graph_entries(graph)), most);
  job->bands = ps_max(1, ps_min(most, wanted) / job->threads);
  /* If the bands are small, each is summed in a buffer and copied to the result without its
   * padding. Large bands are summed in place, because their buffers would double the memory. */
  if (wanted <= most) job->columns = dim;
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

PsStatus ps_graph_multiply_columns(const PsContext *context, const PsGraph *graph,
                                   const PsSubsample *s, const double *x, int columns, double *y) {
  int width = ps_padded_width(columns);
  Scatter job = {graph, s, x, width, (int64_t)s->size * ps_graph_sides(graph), .columns = width};
  plan_bands(context, columns, &job);
  PS_TRY(scatter(context, &job, y));
  ps_drop_padding(y, ps_graph_rows(graph), job.columns, columns, y);
  return PS_OK;
}
