#include "follow/turnover.h"

#include <stdlib.h>

/* Each row has four shifts: through its ties among the steady vertices and through the others, in
 * the even periods and in the odd ones. */
enum { KINDS = 2, HALVES = 2 };

typedef struct {
  PsPeriods periods;
  const PsBasis *basis;
  const bool *passing; /* of each row: whether its vertex arrives or departs */
  double *shifts;
} Job;

static double *shift_of(const Job *job, int64_t row, int half, int kind) {
  return job->shifts + ((row * HALVES + half) * KINDS + kind) * job->basis->width;
}

static void add_period(const PsContext *context, const Job *job, int period, int half,
                       double factor) {
  const PsPlacedGraph *placed = &job->periods.graphs[period];
  const PsGraph *graph = &placed->graph;
  int width = job->basis->width;
#pragma omp parallel for num_threads(                                                              \
    ps_team(context, ps_threads_for(context, ps_graph_entries(graph)))) schedule(static)
  for (int64_t own = 0; own < ps_graph_rows(graph); own++) {
    int64_t row = ps_placed_row(placed, own);
    for (int64_t entry = graph->offsets[own]; entry < graph->offsets[own + 1]; entry++) {
      int64_t target = ps_placed_row(placed, graph->targets[entry]);
      ps_add_scaled(shift_of(job, row, half, job->passing[row] || job->passing[target]),
                    factor * placed->gain * ps_graph_weight(graph, entry),
                    job->basis->x + target * width, width);
    }
  }
}

/* Adds the mean of each half of the periods. A single period serves as both halves. */
static PsStatus add_side(const PsContext *context, const Job *job, int first, int end,
                         double sign) {
  for (int half = 0; half < HALVES; half++) {
    int start = (int)ps_min(first + half, end - 1);
    for (int period = start; period < end; period += HALVES) {
      add_period(context, job, period, half, sign / (double)ps_ceil_div(end - start, HALVES));
      PS_TRY(ps_progress(context, NULL, -1));
    }
  }
  return PS_OK;
}

static double share_of(const Job *job, int64_t rows) {
  int width = job->basis->width;
  double all = 0, steady = 0;
  for (int64_t row = 0; row < rows; row++) {
    double square = pow(ps_basis_gain(job->basis, row), 2);
    steady += square * ps_dot(shift_of(job, row, 0, 0), shift_of(job, row, 1, 0), width);
    for (int even = 0; even < KINDS; even++)
      for (int odd = 0; odd < KINDS; odd++)
        all += square * ps_dot(shift_of(job, row, 0, even), shift_of(job, row, 1, odd), width);
  }
  return all > 0 ? fmin(1, fmax(0, 1 - steady / all)) : 0;
}

PsStatus ps_turnover_share(const PsContext *context, PsPeriods periods, const PsBasis *basis,
                           const PsSpan *spans, PsStretch stretch, double *share) {
  int64_t rows = ps_shape_order(periods.shape), count = 0;
  bool *passing = ps_alloc(rows, sizeof(bool));
  *share = 0;
  if (!passing) return PS_NO_MEMORY;
  for (int64_t row = 0; row < rows; row++)
    count += passing[row] =
        ps_span_changes(spans[ps_row_vertex(periods.shape, row)], stretch.first, stretch.end);
  Job job = {periods, basis, passing};
  PsStatus status = PS_OK;
  if (count > 0) {
    job.shifts = ps_alloc_zero(rows * HALVES * KINDS * basis->width, sizeof(double));
    status = job.shifts ? add_side(context, &job, stretch.first, stretch.cut, -1) : PS_NO_MEMORY;
    if (status == PS_OK) status = add_side(context, &job, stretch.cut, stretch.end, 1);
    if (status == PS_OK) *share = share_of(&job, rows);
  }
  free(passing);
  free(job.shifts);
  return status;
}
