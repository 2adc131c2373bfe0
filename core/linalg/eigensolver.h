/* The eigensolver: extreme eigenpairs of a graph, by block Lanczos or, when small, dense LAPACK.
 * It is re-entrant, and its only randomness is the seed. */
#pragma once

#include "graph/graph.h"
#include "linalg/spectrum.h"

/* A pair has converged when its residual is at most `tolerance` times its eigenvalue.
 *
 * Under the statistical rule that is asked only of pairs that stand clear of the noise bulk. Inside
 * the bulk, eigenvectors are arbitrary directions, and any with about the same eigenvalue estimates
 * P equally well; resolving them is most of an exact solver's work. */
typedef struct {
  double tolerance;
  bool statistical;
} PsAccuracy;

typedef struct PsSolver PsSolver;

/* A solver for at most `most` pairs. It borrows the context and the graph. NULL without memory. */
PsSolver *ps_solver_new(const PsContext *context, const PsGraph *graph, int most,
                        PsAccuracy accuracy, uint64_t seed);
void ps_solver_free(PsSolver *solver);

/* Replaces `spectrum` with the wanted pairs. A later call for more goes on from this one's work. */
PsStatus ps_solver_run(PsSolver *solver, PsWanted wanted, PsSpectrum *spectrum);
