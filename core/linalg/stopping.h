/* When the eigensolver has done enough. The residual of a Ritz pair (l, u) is |A u - l u|. */
#pragma once

#include "linalg/lanczos.h"
#include "linalg/spectrum.h"

typedef enum {
  /* Every residual is at most `tolerance` times its eigenvalue. */
  PS_STOP_EXACT,
  /* The same, but only for pairs that stand clear of the noise bulk. Inside the bulk, eigenvectors
   * are arbitrary directions, and any vector with about the same eigenvalue estimates P equally
   * well. Resolving them is most of an exact solver's work. */
  PS_STOP_STATISTICAL,
  /* The rule of fit: the pairs together explain nearly as much of A as the exact ones would. The
   * fit is the sum of the squared eigenvalues. Its relative shortfall, estimated from residuals and
   * gaps, must be at most the square of `tolerance`. */
  PS_STOP_FIT,
  /* After `steps` products, with a block that holds all the wanted pairs. */
  PS_STOP_STEPS,
} PsStoppingRule;

typedef struct {
  PsStoppingRule rule;
  double tolerance;
  int steps; /* under the other rules, the least number */
} PsStopping;

/* The residual of Ritz pair `k` over the magnitude of its value. */
double ps_relative_residual(const PsLanczos *lanczos, int k);

/* These judge the Ritz pairs of the last ps_lanczos_solve. They leave in `chosen` the indices of
 * the wanted ones, as ps_spectrum_choose does. */

/* 0 if the rule is met, and otherwise a low guess at the steps that are still needed. */
int ps_steps_to_go(const PsLanczos *lanczos, PsStopping stopping, PsWanted wanted, int *chosen);

/* Whether the solver may have missed copies of a multiple eigenvalue. A block of b vectors finds at
 * most b copies. So if b wanted Ritz values coincide, there may be more copies, and these would
 * displace the smaller wanted values. */
bool ps_may_miss_copies(const PsLanczos *lanczos, PsStopping stopping, PsWanted wanted,
                        int *chosen);

/* Whether the rule accepts Ritz pair `k` without full convergence, because it is noise or lies
 * among nearly equal eigenvalues. */
bool ps_pair_is_rough(const PsLanczos *lanczos, PsStopping stopping, int k);
