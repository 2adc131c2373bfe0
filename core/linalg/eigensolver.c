#include "linalg/eigensolver.h"

#include "linalg/dense.h"
#include "linalg/lanczos.h"
#include "linalg/noise.h"

#include <stdlib.h>

enum {
  DENSE_ROWS = 200, /* up to here LAPACK is about as fast, and exact */
  PATIENCE = 40,    /* steps after which a pair that may be noise is taken for noise */
  MOST_STEPS = 50000,
};

/* The residual asked of a pair inside the bulk. It puts the value within 2 % of the bulk's edge. */
static const double LOOSE = 0.03;

struct PsSolver {
  const PsContext *context;
  const PsGraph *graph;
  int most;
  PsAccuracy accuracy;
  uint64_t seed;
  PsBulk bulk;
  int block;
  PsLanczos lanczos;
  int *chosen; /* an index for each row of the graph */
};

PsSolver *ps_solver_new(const PsContext *context, const PsGraph *graph, int most,
                        PsAccuracy accuracy, uint64_t seed) {
  PsSolver *solver = malloc(sizeof *solver);
  int *chosen = ps_alloc(ps_graph_rows(graph), sizeof(int));
  if (!solver || !chosen) {
    free(solver);
    free(chosen);
    return NULL;
  }
  *solver =
      (PsSolver){context, graph, most, accuracy, seed, ps_noise_bulk(graph), 1, .chosen = chosen};
  return solver;
}

void ps_solver_free(PsSolver *solver) {
  if (!solver) return;
  ps_lanczos_clear(&solver->lanczos);
  free(solver->chosen);
  free(solver);
}

static PsStatus solve_dense(PsSolver *solver, PsWanted wanted, PsSpectrum *spectrum) {
  const PsGraph *graph = solver->graph;
  int64_t rows = ps_graph_rows(graph);
  double *matrix = ps_alloc_zero(rows * rows + rows, sizeof(double));
  if (!matrix) return PS_NO_MEMORY;
  double *values = matrix + rows * rows;
  for (int64_t row = 0; row < rows; row++)
    for (int64_t entry = graph->offsets[row]; entry < graph->offsets[row + 1]; entry++)
      matrix[row * rows + graph->targets[entry]] = ps_graph_weight(graph, entry);
  PsStatus status = ps_dense_eigen((int)rows, matrix, values);
  if (status == PS_OK) {
    ps_spectrum_choose(values, (int)rows, wanted, solver->chosen);
    for (int k = 0; k < wanted.count; k++) {
      spectrum->values[k] = values[solver->chosen[k]];
      for (int64_t row = 0; row < rows; row++)
        spectrum->vectors[row * wanted.count + k] = matrix[solver->chosen[k] * rows + row];
    }
  }
  free(matrix);
  return status;
}

/* The panels that the Krylov space may fill before it is restarted. */
static int room_for(const PsSolver *solver, int count) {
  /* More room saves products, which is worth its memory only while the graph takes as much. */
  enum { FEW_ROWS = 30000, LONG_ROW = 64 };
  int64_t rows = ps_graph_rows(solver->graph);
  int spare = rows <= FEW_ROWS || ps_graph_entries(solver->graph) > LONG_ROW * rows ? 14 : 4;
  return 2 * ps_panels_for(count) + spare + 4 * solver->block;
}

/* The stopping rule: the relative residual that Ritz pair `k` must reach. */
static double tolerance_for(const PsSolver *solver, int k) {
  double tolerance = solver->accuracy.tolerance, size = fabs(solver->lanczos.values[k]);
  int steps = solver->lanczos.steps;
  if (!solver->accuracy.statistical) return tolerance;
  if (size <= solver->bulk.low || (size <= solver->bulk.high && steps >= PATIENCE)) return LOOSE;
  /* A clear pair that is still open after so long has neighbours closer than any sample could tell
   * apart, as in a lattice. */
  return fmax(tolerance, steps >= 12 * PATIENCE ? 1e-3 : steps >= 6 * PATIENCE ? 1e-4 : 0);
}

static double relative_residual(const PsLanczos *lanczos, int k) {
  return lanczos->residuals[k] / fmax(fabs(lanczos->values[k]), 1e-3 * lanczos->scale);
}

/* 0 when pair `k` has converged, else a low guess at the steps that it still needs. A residual
 * inside the bulk falls as steps^(-3/2); outside it falls geometrically. */
static int steps_for(const PsSolver *solver, int k) {
  double tolerance = tolerance_for(solver, k),
         excess = relative_residual(&solver->lanczos, k) / tolerance;
  if (!(excess > 1)) return 0;
  double steps =
      tolerance == LOOSE ? solver->lanczos.steps * (pow(excess, 0.62) - 1) : log(excess) / log(10);
  return (int)ceil(fmin(steps, 2.0 * solver->lanczos.steps));
}

static int steps_to_go(const PsSolver *solver, PsWanted wanted) {
  const PsLanczos *lanczos = &solver->lanczos;
  int order = ps_lanczos_order(lanczos), steps = 0;
  int upper = ps_spectrum_choose(lanczos->values, order, wanted, solver->chosen);
  for (int k = 0; k < wanted.count; k++)
    steps = (int)ps_max(steps, steps_for(solver, solver->chosen[k]));
  if (steps > 0 || wanted.positive != PS_BY_MAGNITUDE) return steps;

  /* The next value at the other end must be unable to overtake the last one chosen. */
  int last = solver->chosen[wanted.count - 1];
  int rival = last == order - upper ? wanted.count - upper : order - 1 - upper;
  return fabs(lanczos->values[rival]) + lanczos->residuals[rival] > fabs(lanczos->values[last])
             ? steps_for(solver, rival)
             : 0;
}

/* A block of b vectors finds at most b copies of an eigenvalue. So where b chosen values coincide
 * there may be more, which would displace any lesser value that was chosen. */
static bool may_miss_copies(const PsSolver *solver, PsWanted wanted) {
  const PsLanczos *lanczos = &solver->lanczos;
  int order = ps_lanczos_order(lanczos), width = solver->block * PS_PANEL;
  int upper = ps_spectrum_choose(lanczos->values, order, wanted, solver->chosen);
  for (int end = 0; end < 2; end++) {
    int count = end == 0 ? upper : wanted.count - upper, step = end == 0 ? -1 : 1,
        outer = end == 0 ? order - 1 : 0;
    int least = wanted.positive == PS_BY_MAGNITUDE ? solver->chosen[wanted.count - 1]
                                                   : outer + step * (count - 1);
    for (int k = 0; k + width <= count; k++) {
      int first = outer + step * k, last = first + step * (width - 1);
      double error = 0;
      for (int i = 0; i < width; i++) error = fmax(error, lanczos->residuals[first + step * i]);
      double blur = 10 * error + 1e-10 * lanczos->scale;
      bool coincide = error <= 2e-3 * fabs(lanczos->values[last]) + 1e-10 * lanczos->scale &&
                      fabs(lanczos->values[first] - lanczos->values[last]) <= blur;
      if (coincide && fabs(lanczos->values[last] - lanczos->values[least]) > 1e-10 * lanczos->scale)
        return true;
    }
  }
  return false;
}

static PsStatus restart(PsSolver *solver, PsWanted wanted) {
  PsLanczos *lanczos = &solver->lanczos;
  int order = ps_lanczos_order(lanczos), extra = (order - wanted.count) / 3;
  PsWanted kept = ps_wanted_widen(wanted, extra);
  if (wanted.positive == PS_BY_MAGNITUDE) {
    /* The rival at either end is kept too, so that it goes on converging. */
    int upper = ps_spectrum_choose(lanczos->values, order, wanted, solver->chosen);
    int share = ps_spectrum_choose(lanczos->values, order, kept, solver->chosen);
    kept.positive = (int)ps_min(ps_max(share, upper + 2), kept.count - (wanted.count - upper) - 2);
  }
  ps_spectrum_choose(lanczos->values, order, kept, solver->chosen);
  return ps_lanczos_restart(lanczos, solver->chosen, kept.count);
}

static PsStatus converge(PsSolver *solver, PsWanted wanted) {
  PsLanczos *lanczos = &solver->lanczos;
  int room = room_for(solver, wanted.count);
  int steps =
      (int)ps_max(ps_ceil_div(ps_panels_for(wanted.count) - lanczos->size, solver->block) + 2,
                  6 - lanczos->steps);
  do {
    if (lanczos->steps > MOST_STEPS) return PS_NOT_CONVERGED;
    if (ps_lanczos_room(lanczos) > room) PS_TRY(restart(solver, wanted));
    for (; steps > 0 && ps_lanczos_room(lanczos) <= room; steps--) {
      PS_TRY(ps_progress(solver->context, "finding eigenvectors", -1));
      PS_TRY(ps_lanczos_multiply(lanczos));
      PS_TRY(ps_lanczos_advance(lanczos));
    }
    PS_TRY(ps_lanczos_solve(lanczos));
    steps = steps_to_go(solver, wanted);
  } while (steps > 0);
  return PS_OK;
}

static PsStatus solve(PsSolver *solver, PsWanted wanted, PsSpectrum *spectrum) {
  PsLanczos *lanczos = &solver->lanczos;
  for (;;) {
    int capacity = room_for(solver, solver->most);
    if (ps_graph_rows(solver->graph) <= ps_max(DENSE_ROWS, 3L * capacity * PS_PANEL / 2))
      return solve_dense(solver, wanted, spectrum);
    if (!lanczos->context)
      PS_TRY(ps_lanczos_init(lanczos, solver->context, solver->graph, solver->block, capacity,
                             solver->seed, NULL, 0));
    lanczos->drift =
        solver->accuracy.statistical ? fmin(1e-7, solver->accuracy.tolerance / 100) : 0;
    PS_TRY(converge(solver, wanted));
    if (solver->block * PS_PANEL >= wanted.count || !may_miss_copies(solver, wanted)) break;
    solver->block = (int)ps_min(3L * solver->block, ps_panels_for(wanted.count));
    ps_lanczos_clear(lanczos);
  }
  for (int k = 0; k < wanted.count; k++) {
    spectrum->values[k] = lanczos->values[solver->chosen[k]];
    spectrum->loose[k] = relative_residual(lanczos, solver->chosen[k]) > solver->accuracy.tolerance;
  }
  return ps_lanczos_vectors(lanczos, solver->chosen, wanted.count, spectrum->vectors);
}

PsStatus ps_solver_run(PsSolver *solver, PsWanted wanted, PsSpectrum *spectrum) {
  ps_spectrum_clear(spectrum);
  if (ps_graph_entries(solver->graph) == 0) return PS_NO_EDGES;
  PS_TRY(ps_spectrum_init(spectrum, ps_graph_rows(solver->graph), wanted.count));
  PS_TRY(solve(solver, wanted, spectrum));
  ps_spectrum_snap(spectrum);
  return PS_OK;
}
