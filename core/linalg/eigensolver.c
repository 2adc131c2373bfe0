#include "linalg/eigensolver.h"

#include "linalg/dense.h"
#include "linalg/noise.h"

#include <stdlib.h>

enum {
  DENSE_ROWS = 200, /* up to here the dense method is about as fast, and exact */
  MOST_STEPS = 50000,
};

/* Single precision has an error of about 1e-7 times the largest eigenvalue. It is used only if the
 * tolerance is at least LEAST_SINGLE_TOLERANCE, and every wanted eigenvalue is at least
 * LEAST_SINGLE_VALUE times the largest in magnitude. */
static const double LEAST_SINGLE_TOLERANCE = 1e-3, LEAST_SINGLE_VALUE = 1e-3;

struct PsSolver {
  const PsContext *context;
  PsOperator *a;
  PsSolverPlan plan;
  PsPrecision precision;
  int block;         /* panels multiplied in a step; 0 until the first run */
  PsLanczos lanczos; /* empty until it is needed */
  int *chosen;       /* the indices of some Ritz pairs */
};

PsSolver *ps_solver_new(const PsContext *context, PsOperator *a, PsSolverPlan plan) {
  PsSolver *solver = malloc(sizeof *solver);
  if (solver) *solver = (PsSolver){context, a, plan};
  return solver;
}

void ps_solver_free(PsSolver *solver) {
  if (!solver) return;
  ps_lanczos_clear(&solver->lanczos);
  free(solver->chosen);
  free(solver);
}

int ps_solver_steps(const PsSolver *solver) { return solver->lanczos.steps; }

void ps_solver_noise_levels(const PsSolver *solver, const PsSpectrum *spectrum, double *levels) {
  if (solver->plan.form)
    ps_noise_levels_compact(solver->a, solver->plan.form, spectrum, levels);
  else
    ps_noise_levels(solver->a, spectrum, levels);
}

/* The rows of an eigenvector, as the solver gives it. */
static int64_t vector_rows(const PsSolver *solver) {
  return solver->plan.form ? solver->plan.form->size : ps_operator_order(solver->a);
}

/* Discards the basis, and sets the precision and the width of the block. The block is normally one
 * panel: a narrow block converges with the fewest basis columns, and so with the least dense work.
 * With a fixed number of steps, the block must instead have a column for every wanted pair. */
static void use_precision(PsSolver *solver, PsPrecision precision) {
  ps_lanczos_clear(&solver->lanczos);
  solver->precision = precision;
  solver->block =
      solver->plan.stopping.rule == PS_STOP_STEPS ? ps_panels_for(precision, solver->plan.most) : 1;
}

static PsPrecision precision_for(const PsSolver *solver) {
  PsStopping stopping = solver->plan.stopping;
  bool rough = stopping.rule == PS_STOP_STEPS || stopping.tolerance >= LEAST_SINGLE_TOLERANCE;
  return rough && solver->a->fits_single && !solver->plan.full_precision ? PS_SINGLE : PS_DOUBLE;
}

/* The panels that the basis may fill before a restart. A larger basis needs fewer products, but
 * more memory. It is made larger when that memory is small, or when the graph itself takes as
 * much. */
static int capacity_for(const PsSolver *solver, int count) {
  enum { FEW_ROWS = 30000, MANY_ROWS = 500000, LONG_ROW = 64 };
  enum { AMPLE_SINGLE = 24, AMPLE_SPARE = 14, SCANT_SPARE = 4 }; /* panels */
  int64_t rows = vector_rows(solver);
  int least = 2 * ps_panels_for(solver->precision, count) + 4 * solver->block;
  if (solver->precision == PS_SINGLE)
    return (int)ps_max(least, rows <= MANY_ROWS ? AMPLE_SINGLE : 0);
  bool ample = rows <= FEW_ROWS || ps_operator_entries(solver->a) > LONG_ROW * rows;
  return least + (ample ? AMPLE_SPARE : SCANT_SPARE);
}

/* The operator as a dense matrix, from its products with the columns of the identity. */
static PsStatus fill_dense(const PsSolver *solver, double *matrix) {
  int64_t rows = ps_operator_order(solver->a);
  PsPanels both;
  int count = ps_panels_for(PS_DOUBLE, (int)ps_min(rows, DENSE_ROWS));
  PsStatus status = ps_panels_init(&both, PS_DOUBLE, rows, 2 * count);
  for (int64_t first = 0; status == PS_OK && first < rows; first += DENSE_ROWS) {
    PsPanels x = ps_panels_view(both, 0, count), y = ps_panels_view(both, count, count);
    int columns = (int)ps_min(DENSE_ROWS, rows - first);
    ps_panels_zero(x);
    for (int c = 0; c < columns; c++) ps_panels_set(x, first + c, c, 1);
    status = solver->a->methods->multiply(solver->context, solver->a, x, y);
    for (int c = 0; status == PS_OK && c < columns; c++)
      for (int64_t row = 0; row < rows; row++)
        matrix[(first + c) * rows + row] = ps_panels_get(y, row, c);
  }
  free(both.data);
  return status;
}

static PsStatus solve_dense(PsSolver *solver, PsWanted wanted, PsSpectrum *spectrum) {
  int64_t rows = ps_operator_order(solver->a);
  PS_TRY(ps_resize(&solver->chosen, rows, sizeof(int)));
  double *matrix = ps_alloc(rows * rows + rows, sizeof(double));
  if (!matrix) return PS_NO_MEMORY;
  double *values = matrix + rows * rows;
  PsStatus status = fill_dense(solver, matrix);
  if (status == PS_OK) status = ps_dense_eigen((int)rows, matrix, values);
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

/* Keeps the wanted Ritz vectors and a third of the others. */
static PsStatus restart(PsSolver *solver, PsWanted wanted) {
  PsLanczos *lanczos = &solver->lanczos;
  int order = ps_lanczos_order(lanczos),
      panels = ps_panels_for(solver->precision, wanted.count + (order - wanted.count) / 3);
  PsWanted kept = ps_wanted_widen(wanted, panels * ps_panel_width(solver->precision));
  if (wanted.positive == PS_BY_MAGNITUDE) {
    /* Also keep the next two Ritz vectors at each end of the spectrum, so that they go on
     * converging. */
    int upper = ps_spectrum_choose(lanczos->values, order, wanted, solver->chosen);
    int share = ps_spectrum_choose(lanczos->values, order, kept, solver->chosen);
    kept.positive = (int)ps_min(ps_max(share, upper + 2), kept.count - (wanted.count - upper) - 2);
  }
  ps_spectrum_choose(lanczos->values, order, kept, solver->chosen);
  return ps_lanczos_restart(lanczos, solver->chosen, kept.count);
}

/* The steps to take before the first convergence check. Each check costs a dense eigenproblem. */
static int first_steps(const PsSolver *solver, PsWanted wanted, PsStopping stopping) {
  const PsLanczos *lanczos = &solver->lanczos;
  if (stopping.rule == PS_STOP_STEPS) return stopping.steps - lanczos->steps;
  /* In double precision a stopping rule is seldom met in fewer steps than this. With a wide block,
   * a needless check is costly. */
  enum { LEAST_DOUBLE_STEPS = 6 };
  /* The basis columns that each wanted pair is expected to need. A dilation has the eigenvalue -s
   * for each singular value s, and that pair takes up columns too. */
  const double columns_a_pair = solver->a->shape.kind == PS_SYMMETRIC ? 3 : 5;
  int least =
      solver->precision == PS_DOUBLE
          ? LEAST_DOUBLE_STEPS
          : 2 + (int)ceil(columns_a_pair * wanted.count / (solver->block * PS_SINGLE_PANEL));
  /* The compact form needs more steps. It starts from random vectors, not from a subgraph's
   * eigenvectors. And the eigenvalues that compete with the wanted ones take some steps to
   * appear. */
  if (solver->plan.form) least += 2;
  int missing = ps_panels_for(solver->precision, wanted.count) - lanczos->size;
  return (int)ps_max(ps_ceil_div(missing, solver->block) + 2,
                     ps_max(least, stopping.steps) - lanczos->steps);
}

/* The steps to take before the next convergence check; 0 if the rule is met. ps_steps_to_go tends
 * to guess too few. A check can cost more than a step, as it does for many pairs of a small matrix.
 * It is then cheaper to take extra steps than to check again. */
static int next_steps(PsSolver *solver, PsWanted wanted, PsStopping stopping) {
  /* Costs, in units of one sparse entry multiplied. The dense work of a step costs `row_cost` for
   * each row. A check costs `look_cost` times the cube of the order of T. */
  const double row_cost = 60, look_cost = solver->lanczos.ritz.whole ? 2 : 1.5;
  const PsLanczos *lanczos = &solver->lanczos;
  int steps = ps_steps_to_go(lanczos, stopping, wanted, solver->chosen);
  int64_t entries = lanczos->form ? lanczos->form->entries : ps_operator_entries(solver->a);
  double look = look_cost * pow(ps_lanczos_order(lanczos), 3),
         step = (double)entries + row_cost * (double)lanczos->basis.rows;
  return stopping.rule == PS_STOP_FIT ? steps + (int)fmin(steps, look / step) : steps;
}

/* The loss of orthogonality that the basis is allowed. It can be generous, because Lanczos compares
 * it with bounds that are about a hundred times the true loss. */
static double allowed_loss(const PsSolver *solver, PsStopping stopping) {
  const double under_fit = 1e-2, most_in_double = 1e-7; /* about the root of the rounding error */
  if (solver->precision == PS_SINGLE)
    return stopping.rule == PS_STOP_FIT ? under_fit : stopping.tolerance / 10;
  return stopping.rule == PS_STOP_EXACT ? 0 : fmin(most_in_double, stopping.tolerance / 100);
}

static PsStatus converge(PsSolver *solver, PsWanted wanted, PsStopping stopping) {
  PsLanczos *lanczos = &solver->lanczos;
  int capacity = capacity_for(solver, wanted.count), steps = first_steps(solver, wanted, stopping);
  int first_look = lanczos->steps + steps;
  lanczos->allowed_loss = allowed_loss(solver, solver->plan.stopping);
  while (steps > 0 || (steps = next_steps(solver, wanted, stopping)) > 0) {
    if (lanczos->steps > MOST_STEPS) return PS_NOT_CONVERGED;
    if (ps_lanczos_room(lanczos) > capacity) PS_TRY(restart(solver, wanted));
    for (; steps > 0 && ps_lanczos_room(lanczos) <= capacity; steps--) {
      PS_TRY(ps_progress(solver->context, "finding eigenvectors",
                         stopping.rule == PS_STOP_STEPS ? (double)lanczos->steps / stopping.steps
                                                        : -1));
      PS_TRY(ps_lanczos_step(lanczos));
    }
    PS_TRY(ps_lanczos_solve(lanczos));
    steps = first_look - lanczos->steps; /* positive if the basis filled before the first check */
  }
  return PS_OK;
}

static bool needs_double(const PsSolver *solver, PsWanted wanted) {
  const PsLanczos *lanczos = &solver->lanczos;
  return solver->precision == PS_SINGLE && fabs(lanczos->values[solver->chosen[wanted.count - 1]]) <
                                               LEAST_SINGLE_VALUE * lanczos->scale;
}

static PsStatus export_pairs(PsSolver *solver, PsStopping stopping, bool last,
                             PsSpectrum *spectrum) {
  const PsLanczos *lanczos = &solver->lanczos;
  spectrum->single = solver->precision == PS_SINGLE;
  for (int k = 0; k < spectrum->count; k++) {
    spectrum->values[k] = lanczos->values[solver->chosen[k]];
    spectrum->residual = fmax(spectrum->residual, ps_relative_residual(lanczos, solver->chosen[k]));
    spectrum->rough[k] = ps_pair_is_rough(lanczos, stopping, solver->chosen[k]);
  }
  return ps_lanczos_vectors(lanczos, solver->chosen, spectrum->count, last, spectrum->vectors);
}

/* Solves the problem. It starts again in double precision if single precision fails or is too
 * coarse. It starts again with a wider block if copies of a multiple eigenvalue may have been
 * missed. */
static PsStatus solve(PsSolver *solver, PsWanted wanted, PsStopping stopping, bool last,
                      PsSpectrum *spectrum) {
  PsLanczos *lanczos = &solver->lanczos;
  for (;;) {
    PsBasisPlan basis = {solver->precision, solver->block, capacity_for(solver, solver->plan.most),
                         (first_steps(solver, wanted, stopping) + 1) * solver->block,
                         solver->plan.form};
    int64_t columns = (int64_t)basis.capacity * ps_panel_width(basis.precision);
    bool small = vector_rows(solver) <= ps_max(DENSE_ROWS, 3 * columns / 2);
    if (basis.form && (small || basis.precision == PS_DOUBLE)) return PS_NUMERIC;
    if (small) return solve_dense(solver, wanted, spectrum);
    if (!lanczos->context) {
      PS_TRY(ps_resize(&solver->chosen, columns, sizeof(int)));
      PS_TRY(ps_lanczos_init(lanczos, solver->context, solver->a, basis, solver->plan.start,
                             solver->plan.seed));
    }
    PsStatus status = converge(solver, wanted, stopping);
    if (status == PS_OK ? needs_double(solver, wanted)
                        : status == PS_NUMERIC && solver->precision == PS_SINGLE) {
      use_precision(solver, PS_DOUBLE);
      continue;
    }
    PS_TRY(status);
    if (!ps_may_miss_copies(lanczos, stopping, wanted, solver->chosen))
      return export_pairs(solver, stopping, last, spectrum);
    solver->block = (int)ps_min(3L * solver->block, ps_panels_for(solver->precision, wanted.count));
    ps_lanczos_clear(lanczos);
  }
}

static PsStatus run(PsSolver *solver, PsWanted wanted, PsStopping stopping, bool last,
                    PsSpectrum *spectrum) {
  ps_spectrum_clear(spectrum);
  PS_TRY(ps_operator_survey(solver->context, solver->a));
  if (ps_operator_entries(solver->a) == 0) return PS_NO_EDGES;
  if (solver->block == 0) use_precision(solver, precision_for(solver));
  PS_TRY(ps_spectrum_init(spectrum, vector_rows(solver), wanted.count));
  PS_TRY(solve(solver, wanted, stopping, last, spectrum));
  ps_spectrum_snap(spectrum);
  return PS_OK;
}

PsStatus ps_solver_run(PsSolver *solver, PsWanted wanted, PsStopping stopping,
                       PsSpectrum *spectrum) {
  return run(solver, wanted, stopping, false, spectrum);
}

PsStatus ps_solver_finish(PsSolver *solver, PsWanted wanted, PsSpectrum *spectrum) {
  return run(solver, wanted, solver->plan.stopping, true, spectrum);
}

PsStatus ps_solve(const PsContext *context, PsOperator *a, PsSolverPlan plan, PsWanted wanted,
                  PsSpectrum *spectrum) {
  PsSolver *solver = ps_solver_new(context, a, plan);
  PsStatus status = solver ? ps_solver_finish(solver, wanted, spectrum) : PS_NO_MEMORY;
  ps_solver_free(solver);
  return status;
}
