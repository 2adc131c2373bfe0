#include "linalg/smoothing.h"

PsStatus ps_smoother_init(const PsGraph *graph, PsSmoother *smoother) {
  int64_t rows = ps_graph_rows(graph), entries = ps_graph_entries(graph);
  *smoother = (PsSmoother){graph, ps_alloc(rows, sizeof(double)), ps_alloc(rows, sizeof(double))};
  double *strengths = smoother->inverses, total = 0;
  if (!strengths || !smoother->looped) return PS_NO_MEMORY;
  for (int64_t row = 0; row < rows; row++) total += strengths[row] = ps_graph_strength(graph, row);
  if (!isfinite(total)) return PS_NUMERIC;
  smoother->loop = total > 0 ? total / (double)entries : 1;
  for (int64_t row = 0; row < rows; row++) {
    smoother->looped[row] = 1 / (strengths[row] + smoother->loop);
    smoother->inverses[row] = isnormal(strengths[row]) ? 1 / strengths[row] : 0;
  }
  return PS_OK;
}

void ps_smoother_clear(PsSmoother *smoother) {
  free(smoother->inverses);
  free(smoother->looped);
  *smoother = (PsSmoother){0};
}

PsStatus ps_neighbour_means(const PsContext *context, const PsSmoother *smoother, PsWide x,
                            PsWide *means) {
  PS_TRY(ps_wide_init(means, x.rows, x.width));
  return ps_graph_multiply_wide(context, smoother->graph,
                                &(PsWideProduct){x, *means, 1, .left = smoother->inverses});
}

/* Sets `next` to the terms of a step that do not come from neighbours: `restart` times x, and what
 * the loops bring from `last`. Without `last` there is no such term. */
static void begin_step(const PsContext *context, const PsSmoother *smoother, PsWide x,
                       PsSmoothing how, const PsWide *last, PsWide next) {
#pragma omp parallel for num_threads(ps_wide_team(context, x)) schedule(static)
  for (int64_t row = 0; row < x.rows; row++) {
    float of_x = how.restart * (how.damped ? ps_smoother_damping(smoother, row) : 1),
          of_last = (1 - how.restart) * (float)(smoother->loop * smoother->looped[row]);
    const float *given = ps_wide_row(x, row);
    float *restrict out = ps_wide_row(next, row);
    if (last)
      for (int c = 0; c < x.width; c++)
        out[c] = of_x * given[c] + of_last * ps_wide_row(*last, row)[c];
    else
      for (int c = 0; c < x.width; c++) out[c] = of_x * given[c];
  }
}

PsStatus ps_smooth(const PsContext *context, const PsSmoother *smoother, PsWide x, PsSmoothing how,
                   PsWide *smooth) {
  PsWide other = {0};
  PS_TRY(ps_wide_init(smooth, x.rows, x.width));
  PsStatus status = ps_wide_init(&other, x.rows, x.width);
  if (status == PS_OK)
    begin_step(context, smoother, x, (PsSmoothing){.restart = 1, .damped = how.damped}, NULL,
               *smooth);
  for (int step = 0; status == PS_OK && step < how.steps; step++) {
    PsWide last = *smooth;
    begin_step(context, smoother, x, how, how.loops ? &last : NULL, other);
    status =
        ps_graph_multiply_wide(context, smoother->graph,
                               &(PsWideProduct){last, other, 1 - how.restart, 1,
                                                how.loops ? smoother->looped : smoother->inverses});
    *smooth = other;
    other = last;
  }
  ps_wide_clear(&other);
  return status;
}
