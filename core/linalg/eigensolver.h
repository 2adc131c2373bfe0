/* The eigensolver: extreme eigenpairs of an operator, by block Lanczos or, when it is small, by a
 * dense method. It is re-entrant, and its only randomness is the seed.
 *
 * It works in single precision where the stopping rule allows, which puts twice the columns
 * through each product. The results are doubles either way. */
#pragma once

#include "linalg/stopping.h"

typedef struct {
  int most;            /* the most pairs that any run will want */
  PsStopping stopping; /* the strictest rule that any run will use */
  bool full_precision; /* use doubles even if that rule does not need them */
  PsStart start;       /* borrowed */
  uint64_t seed;
  /* If not NULL, the matrix to solve in the operator's place, which is borrowed. The eigenvectors
   * then have only its upper rows, and `start` is not used. A problem that needs double precision
   * or the dense method gives PS_NUMERIC. */
  const PsCompactForm *form;
} PsSolverPlan;

typedef struct PsSolver PsSolver;

/* Borrows the context and the operator. NULL without memory. */
PsSolver *ps_solver_new(const PsContext *context, PsOperator *a, PsSolverPlan plan);
void ps_solver_free(PsSolver *solver);

/* Replaces `spectrum` with the wanted pairs, computed until they meet the given rule. A later call
 * continues from the basis that this one built. */
PsStatus ps_solver_run(PsSolver *solver, PsWanted wanted, PsStopping stopping,
                       PsSpectrum *spectrum);

/* Like ps_solver_run, under the plan's rule, but no run may follow. It releases the solver's basis
 * while it fills `spectrum`. */
PsStatus ps_solver_finish(PsSolver *solver, PsWanted wanted, PsSpectrum *spectrum);

/* The number of block products behind the result; 0 if the dense method gave it. */
int ps_solver_steps(const PsSolver *solver);

/* As ps_noise_levels, for a spectrum that the solver gave. */
void ps_solver_noise_levels(const PsSolver *solver, const PsSpectrum *spectrum, double *levels);

/* Creates a solver, runs it once, and frees it. */
PsStatus ps_solve(const PsContext *context, PsOperator *a, PsSolverPlan plan, PsWanted wanted,
                  PsSpectrum *spectrum);
